"""A real Dask cluster of two workers, on loopback."""

import pytest
from distributed import Client

from fzn_sugar.cluster.local import LocalCluster


@pytest.fixture(scope="session")
def dask_client():
    cluster = LocalCluster()
    try:
        cluster.start(2)
        with Client(cluster.address(), set_as_default=False) as client:
            client.wait_for_workers(2, timeout=120)
            yield client
    finally:
        cluster.close()


@pytest.fixture
def address(dask_client):
    return dask_client.scheduler.address
