"""A short solver in the manner of a contest: it reads an instance, and prints a submission.

bookscan solve instances --command 'python3 examples/greedy.py'
"""

import sys
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple


class Library(NamedTuple):
    number: int
    signup_days: int
    books_per_day: int
    books: list[int]  # The best first.


def read_instance(numbers: Iterator[int]) -> tuple[int, list[int], list[Library]]:
    book_count, library_count, days = islice(numbers, 3)
    scores = list(islice(numbers, book_count))
    libraries = []
    for number in range(library_count):
        size, signup_days, books_per_day = islice(numbers, 3)
        books = sorted(set(islice(numbers, size)), key=lambda book: -scores[book])
        libraries.append(Library(number, signup_days, books_per_day, books))
    return days, scores, libraries


def solve(days: int, scores: list[int], libraries: list[Library]) -> dict[int, list[int]]:
    """Signs the libraries by what each could ship alone, for each day of its signup."""
    shipped: set[int] = set()

    def shipment(library: Library, day: int) -> list[int]:
        slots = max(days - day - library.signup_days, 0) * library.books_per_day
        return [book for book in library.books if book not in shipped][:slots]

    def efficiency(library: Library) -> float:
        return sum(scores[book] for book in shipment(library, 0)) / max(library.signup_days, 1)

    schedule = {}
    day = 0
    for library in sorted(libraries, key=efficiency, reverse=True):
        if books := shipment(library, day):
            schedule[library.number] = books
            shipped.update(books)
            day += library.signup_days
    return schedule


def main() -> None:
    schedule = solve(*read_instance(map(int, sys.stdin.read().split())))
    print(len(schedule))
    for library, books in schedule.items():
        print(library, len(books))
        print(*books)


if __name__ == "__main__":
    main()
