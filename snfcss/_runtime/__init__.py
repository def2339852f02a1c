"""How long computations are run, whatever they compute.

    workers, processes                     Jobs spread over threads, processes or a cluster.
    clock                                  Time limits, which compiled loops can read.
    blas_threads                           One thread for work that takes many small products.
    progress                               Progress bars and interim results, if anyone listens.
    compiling, compiled_cache, prefetch    Loops that Numba compiles, and their cache on disk.

Start with `workers.py` or with `compiling.py`. The last three modules import Numba, which is slow,
so only the code that runs a compiled loop may import them.
"""
