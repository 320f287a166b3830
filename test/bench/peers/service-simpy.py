"""Eight servers of eight slots behind round-robin, with clients that time out and retry, on SimPy.

Run: python3 service-simpy.py requests.csv
"""
import csv
import itertools
import sys

import simpy

SERVERS, SLOTS = 8, 8
TIMEOUT, RETRIES, BACKOFF = 8000, 2, 500

env = simpy.Environment()
servers = itertools.cycle([simpy.Resource(env, SLOTS) for _ in range(SERVERS)])
flows = []


def attempt(server, size):
    arrived = env.now
    with server.request() as slot:
        yield slot
        yield env.timeout(size)
    flows.append(env.now - arrived)


def client(size):
    for failures in range(RETRIES + 1):
        if failures:
            yield env.timeout(BACKOFF * 2 ** (failures - 1))
        # The server never hears of a timeout, so an abandoned attempt runs on.
        answer = env.process(attempt(next(servers), size))
        yield answer | env.timeout(TIMEOUT)
        if answer.triggered:
            return


def arrivals(rows):
    for row in rows:
        yield env.timeout(max(0, float(row["release"]) - env.now))
        env.process(client(float(row["size"])))


with open(sys.argv[1], newline="") as file:
    env.process(arrivals(csv.DictReader(file)))
    env.run()
print(f"jobs={len(flows)} mean_flow={sum(flows) / len(flows):.6f}")
