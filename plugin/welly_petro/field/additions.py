"""A user's own models, classifiers and logs, packed to travel with a job to its workers."""

import os
import pickle
import time
from contextlib import suppress
from dataclasses import dataclass, fields

from welly_petro import registry
from welly_petro.curves.roles import log_roles, register_log

_UNPACKED: set[bytes] = set()
_START = time.time_ns()


def _process() -> tuple[int, int]:
    return os.getpid(), _START


@dataclass(frozen=True)
class Additions:
    """What was registered in this process, in a script or a notebook too."""

    process: tuple[int, int]
    packed: tuple[bytes, ...]

    @classmethod
    def here(cls) -> "Additions":
        """Pack all that is not built in. One that cannot be packed is left for its own error."""
        import cloudpickle

        methods = [*registry.all_models().values(), *registry.all_classifiers().values()]
        parts: list[object] = [kind for kind in log_roles().values() if kind.mnemonics]
        parts += [
            (type(method), {item.name: getattr(method, item.name) for item in fields(method)})
            for method in methods
            if not method.is_built_in
        ]
        packed = []
        for part in parts:
            with suppress(pickle.PicklingError, TypeError):
                packed.append(cloudpickle.dumps(part))
        return cls(_process(), tuple(packed))

    def install(self) -> None:
        """Register them in a worker. One whose module the worker lacks stays unknown there."""
        if _process() == self.process:
            return
        for packed in (each for each in self.packed if each not in _UNPACKED):
            with suppress(ImportError):
                part = pickle.loads(packed)
                if isinstance(part, tuple):
                    registry.adopt(part[0](**part[1]))
                else:
                    names = part.mnemonics
                    register_log(
                        part.role,
                        part.quantity,
                        mnemonics=names,
                        track=part.track,
                        scale=part.scale,
                    )
        _UNPACKED.clear()
        _UNPACKED.update(self.packed)
