"""Prints HyperQueue's version, and the seconds that it takes for N empty tasks on two cores."""

import importlib
import importlib.metadata
import sys
import time


def main() -> None:
    # The benchmark installs the package when it runs, and it comes with no type information.
    hyperqueue = importlib.import_module("hyperqueue")
    clusters = importlib.import_module("hyperqueue.cluster")
    job = hyperqueue.Job()
    for _ in range(int(sys.argv[1])):
        job.program(["/bin/true"], stdout=None, stderr=None)
    with clusters.LocalCluster() as cluster:
        for _ in range(2):
            cluster.start_worker(clusters.WorkerConfig(cores=1))
        client = cluster.client()
        submitted = client.submit(job)
        start = time.monotonic()
        client.wait_for_jobs([submitted])
        print(importlib.metadata.version("hyperqueue"), time.monotonic() - start)


if __name__ == "__main__":
    main()
