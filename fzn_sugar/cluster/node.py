"""One process of the local cluster. It ends when its standard input does, however that comes."""

import asyncio
import os
import shutil
import signal
import sys
from threading import Thread
from typing import Any

LOOPBACK = {"host": "127.0.0.1", "port": 0, "dashboard": False, "dashboard_address": "127.0.0.1:0"}


def main() -> None:
    role, folder = sys.argv[1:]
    signal.pthread_sigmask(signal.SIG_SETMASK, [])  # The command's mask is inherited.
    asyncio.run(_serve(role, folder))


async def _serve(role: str, folder: str) -> None:
    import dask.config
    import distributed

    dask.config.set(
        {
            "temporary-directory": folder,
            "distributed.scheduler.http.routes": [],
            "distributed.worker.http.routes": [],
            "distributed.worker.profile.enabled": False,
        }
    )
    dask_: Any = distributed
    address = sys.stdin.readline().strip() if role == "worker" else None
    Thread(target=_end_with_input, args=[folder], daemon=True).start()
    if address is None:
        node = await dask_.Scheduler(**LOOPBACK)
        print(node.address, flush=True)
    elif address:
        node = await dask_.Worker(address, nthreads=1, memory_limit=0, **LOOPBACK)
    else:
        return
    node.http_server.stop()  # Dask starts one even with no dashboard.
    await node.finished()


def _end_with_input(folder: str) -> None:
    while os.read(0, 1):
        pass
    shutil.rmtree(folder, ignore_errors=True)
    os._exit(0)
