"""Restarts SciPy's quadratic_assignment until the time is up, and prints the best cost as JSON.

    scipy-qap.py INSTANCE.json faq|2opt SECONDS SEED
"""
import json
import sys
import time

import numpy
from scipy.optimize import quadratic_assignment

path, method, seconds, seed = sys.argv[1:]
with open(path) as file:
    instance = json.load(file)
flow, distance = numpy.array(instance["flow"]), numpy.array(instance["distance"])
options = {"rng": numpy.random.default_rng(int(seed))}
if instance["pins"]:
    options["partial_match"] = numpy.array(instance["pins"])
if method == "faq":
    options["P0"] = "randomized"

costs = []
deadline = time.perf_counter() + float(seconds)
while not costs or time.perf_counter() < deadline:
    costs.append(float(quadratic_assignment(flow, distance, method, options).fun))
print(json.dumps({"objective": min(costs)}))
