import gc
import os

# The tests run side by side, so each keeps to one thread.
for variable in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"):
    os.environ.setdefault(variable, "1")

gc.set_threshold(100_000)  # as the command does: workbooks are millions of small objects
