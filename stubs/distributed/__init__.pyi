# What examples/sweep.py uses of Dask's scheduler, whose constructors have no annotations.
# Parameters that take Dask's or Tornado's own classes are `object`.

from collections.abc import Mapping, Sequence
from concurrent.futures import Executor
from datetime import timedelta
from typing import Self

class LocalCluster:
    def __init__(
        self,
        name: str | None = None,
        n_workers: int | None = None,
        threads_per_worker: int | None = None,
        processes: bool | None = None,
        loop: object = None,
        start: None = None,
        host: str | None = None,
        ip: str | None = None,
        scheduler_port: int = 0,
        silence_logs: int = 30,
        dashboard_address: str | None = ":8787",
        worker_dashboard_address: str | None = None,
        services: Mapping[object, object] | None = None,
        worker_services: Mapping[object, object] | None = None,
        service_kwargs: Mapping[str, Mapping[str, object]] | None = None,
        asynchronous: bool = False,
        security: object = None,
        protocol: str | None = None,
        blocked_handlers: Sequence[str] | None = None,
        interface: str | None = None,
        worker_class: type | None = None,
        scheduler_kwargs: Mapping[str, object] | None = None,
        scheduler_sync_interval: float = 1,
        **worker_kwargs: object,
    ) -> None: ...
    def __enter__(self) -> Self: ...
    def __exit__(self, exc_type: object, exc_value: object, traceback: object, /) -> None: ...

class Client:
    def __init__(
        self,
        address: LocalCluster | str | None = None,
        loop: object = None,
        timeout: object = ...,
        set_as_default: bool = True,
        scheduler_file: str | None = None,
        security: object = None,
        asynchronous: bool = False,
        name: str | None = None,
        heartbeat_interval: float | str | timedelta | None = None,
        serializers: Sequence[str] | None = None,
        deserializers: Sequence[str] | None = None,
        extensions: Mapping[str, object] = ...,
        direct_to_workers: bool | None = None,
        connection_limit: int = 512,
        **kwargs: object,
    ) -> None: ...
    def __enter__(self) -> Self: ...
    def __exit__(self, exc_type: object, exc_value: object, traceback: object, /) -> None: ...
    def get_executor(self, **kwargs: object) -> Executor: ...
