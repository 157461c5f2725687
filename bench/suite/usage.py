"""Runs a command and writes its wall time, CPU time and peak memory to descriptor 3, as JSON.

    usage.py KILL_SECONDS COMMAND...

Node cannot read the resource usage of a child process.
"""
import json
import os
import signal
import subprocess
import sys
import time

started = time.perf_counter()
child = subprocess.Popen(sys.argv[2:])
killed = False


def kill(*_):
    global killed
    killed = True
    os.kill(child.pid, signal.SIGKILL)


signal.signal(signal.SIGALRM, kill)
signal.signal(signal.SIGTERM, kill)
signal.setitimer(signal.ITIMER_REAL, float(sys.argv[1]))
_, status, usage = os.wait4(child.pid, 0)
signal.setitimer(signal.ITIMER_REAL, 0)
report = {
    "code": os.waitstatus_to_exitcode(status),
    "killed": killed,
    "seconds": time.perf_counter() - started,
    "cpuSeconds": usage.ru_utime + usage.ru_stime,
    "megabytes": usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10),
}
os.write(3, json.dumps(report).encode())
