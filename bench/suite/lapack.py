"""Prints the least CPU milliseconds that LAPACK's ssyevd takes at each order, with the BLAS behind it, as JSON.

    lapack.py SECONDS_EACH ORDER...
"""
import ctypes
import json
import sys
import time

import numpy
import scipy
from scipy.linalg import _flapack, lapack


def least_milliseconds(order, seconds):
    entries = numpy.random.default_rng(order).uniform(-1, 1, (order, order)).astype("float32")
    matrix = numpy.asfortranarray(entries)
    times = []
    while len(times) < 5 or sum(times) < seconds:
        started = time.process_time()
        lapack.ssyevd(matrix, lower=1)
        times.append(time.process_time() - started)
    return 1000 * min(times)


def blas_name():
    library = ctypes.CDLL(_flapack.__file__)
    for name in ("openblas_get_config", "scipy_openblas_get_config"):
        if hasattr(library, name):
            describe = getattr(library, name)
            describe.restype = ctypes.c_char_p
            words = describe().decode().split()
            return " ".join(word for word in words if not word.isupper() or "." in word)
    return "a BLAS other than OpenBLAS"


milliseconds = {order: least_milliseconds(int(order), float(sys.argv[1])) for order in sys.argv[2:]}
print(json.dumps({"milliseconds": milliseconds, "library": f"SciPy {scipy.__version__} on {blas_name()}"}))
