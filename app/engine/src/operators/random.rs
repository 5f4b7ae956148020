//! Lets `rand`'s distributions draw from an operator's context.

use std::convert::Infallible;

use bookscan_plugin_api::Context;
use rand::TryRng;

/// A context as a generator. It gives the numbers that the thread's own would.
pub struct Dice<'a, 'b>(pub &'a Context<'b>);

impl TryRng for Dice<'_, '_> {
    type Error = Infallible;

    fn try_next_u32(&mut self) -> Result<u32, Infallible> {
        Ok((self.0.random_bits() >> u32::BITS) as u32)
    }

    fn try_next_u64(&mut self) -> Result<u64, Infallible> {
        Ok(self.0.random_bits())
    }

    fn try_fill_bytes(&mut self, bytes: &mut [u8]) -> Result<(), Infallible> {
        bytes.fill_with(|| self.0.random_bits() as u8);
        Ok(())
    }
}
