"""A stream between threads: one produces the numbers, and another sums them as they come."""

from queue import SimpleQueue
from threading import Thread


def produce(stream: SimpleQueue[int | None], last: int) -> None:
    for n in range(1, last + 1):
        stream.put(n)
    stream.put(None)


def consume(stream: SimpleQueue[int | None]) -> None:
    total = 0
    while (n := stream.get()) is not None:
        total += n
    print(total)


numbers: SimpleQueue[int | None] = SimpleQueue()
Thread(target=produce, args=(numbers, 5_000_000)).start()
Thread(target=consume, args=(numbers,)).start()
