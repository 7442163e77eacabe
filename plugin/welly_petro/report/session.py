"""The viewer's state, and the server that shows it."""

import asyncio
import secrets
import threading
from concurrent.futures import Future
from copy import deepcopy
from dataclasses import replace
from html import escape
from pathlib import Path
from typing import Any

from welly_petro.engine.memory import Memory
from welly_petro.errors import InputError
from welly_petro.io.files import PathLike, as_path
from welly_petro.plots.core import plugs_to_draw
from welly_petro.recipes.files import RecipeSource, save_recipe
from welly_petro.recipes.recipe import Recipe
from welly_petro.results import saving
from welly_petro.results.interpretation import interpret
from welly_petro.results.result import Result

_LOOPBACK = "127.0.0.1"


class Viewer:
    """A well that is interpreted again at each change, shown in a browser or a notebook.

    Attributes:
        result: The interpretation that is on the screen. It is of the well as it was given,
            and the well itself is never changed.
        folder: The only place that the viewer writes to.
        url: Its address, once it is started.
    """

    def __init__(self, well: Any, result: Result, folder: PathLike, core: Any = None) -> None:
        self._well, self._sources, self.result = deepcopy(well), result.sources, result
        self.folder, self.url = as_path(folder).absolute(), ""
        self.core = None if core is None else plugs_to_draw(core, result.logs)
        self._memory = Memory()
        self._server: Any = None
        self._thread: threading.Thread | None = None

    def settings(self, zone: str = "") -> dict[str, object]:
        """List what is set for a zone, or for the well.

        Args:
            zone: Its name; empty for the well.

        Returns:
            The values by name.

        Example:
            viewer.settings("Store")
        """
        recipe = self.result.view.recipe
        return dict[str, object](recipe.zones.get(zone, {}) if zone else recipe.parameters)

    def change(self, name: str, value: float | None, zone: str = "") -> Result:
        """Set a parameter and interpret again. After an error, nothing has changed.

        Args:
            name: The parameter, such as `rw`.
            value: Its value in the standard unit; None lets it be guessed again.
            zone: Only for this zone.

        Returns:
            The new result.

        Example:
            viewer.change("rw", 0.05, zone="Store")
        """
        recipe = self.result.view.recipe
        own = {key: each for key, each in self.settings(zone).items() if key != name}
        own |= {} if value is None else {name: value}
        if zone:
            zones = {key: each for key, each in {**recipe.zones, zone: own}.items() if each}
            recipe = replace(recipe, zones=zones)
        else:
            # What the recipe sets for this very well would overrule the change.
            wells = {w: {k: v for k, v in t.items() if k != name} for w, t in recipe.wells.items()}
            recipe = replace(recipe, parameters=own, wells=wells)
        self.result = self._interpret(recipe)
        return self.result

    def _interpret(self, recipe: Recipe) -> Result:
        with self._memory.run():
            return interpret(self._well, recipe, attach=False)

    def save(self) -> Path:
        """Write `NAME_view_recipe.toml` in the folder. It repeats what is on the screen.

        Returns:
            Its path.

        Example:
            viewer.save()
        """
        name = saving.default_stem(self._well, self.result.logs.name)
        endings = {"recipe": "_view_recipe.toml"}
        path = saving.free_paths(self.folder, name, endings, self._sources)["recipe"]
        save_recipe(self.result.recipe, path, comment="Saved from the viewer.")
        return path

    def start(self, port: int = 0) -> "Viewer":
        """Serve the viewer on this computer alone, in the background.

        Args:
            port: 0 is any free one.

        Returns:
            The viewer, which now has a `url`.

        Example:
            wp.Viewer(well, result, "out").start()
        """
        saving.need_bokeh()
        # So that the first change is as quick as the others.
        self._interpret(self.result.view.recipe)
        ready: Future[str] = Future()
        self._thread = threading.Thread(target=self._serve, args=(port, ready), daemon=True)
        self._thread.start()
        self.url = ready.result()
        return self

    def _serve(self, port: int, ready: "Future[str]") -> None:
        asyncio.set_event_loop(loop := asyncio.new_event_loop())
        try:
            ready.set_result(self._listen(port))
        except (OSError, OverflowError) as error:
            ready.set_exception(
                InputError(f"Cannot listen on port {port}: {error}. Choose another.")
            )
        except Exception as error:
            ready.set_exception(error)
        else:
            loop.run_forever()
        loop.close()

    def _listen(self, port: int) -> str:
        from bokeh.application import Application
        from bokeh.application.handlers import FunctionHandler
        from bokeh.server.server import BaseServer
        from bokeh.server.tornado import BokehTornado
        from tornado.httpserver import HTTPServer
        from tornado.ioloop import IOLoop
        from tornado.netutil import bind_sockets

        from welly_petro.report.screen import Screen

        sockets = bind_sockets(port, _LOOPBACK)
        port = sockets[0].getsockname()[1]
        # Other users of this computer cannot guess the path, and other sites fail on the origin.
        path = f"/{secrets.token_urlsafe(16)}"
        origins = [f"{host}:{port}" for host in (_LOOPBACK, "localhost")]
        application = Application(FunctionHandler(lambda document: Screen(self, document)))
        site = BokehTornado(
            {path: application},
            extra_websocket_origins=origins,
            use_index=False,
            redirect_root=False,
        )
        listener = HTTPServer(site)
        listener.add_sockets(sockets)
        self._server = BaseServer(IOLoop.current(), site, listener)
        self._server.start()
        return f"http://{_LOOPBACK}:{port}{path}"

    def stop(self) -> None:
        """Stop serving.

        Example:
            viewer.stop()
        """
        if self._server and self._thread:
            server, self._server = self._server, None
            server.io_loop.add_callback(lambda: (server.stop(), server.io_loop.stop()))
            self._thread.join(5)

    def __repr__(self) -> str:
        return f"Viewer at {self.url}"

    def _repr_html_(self) -> str:
        return (
            f'<iframe src="{escape(self.url)}" style="width:100%;height:1000px;border:0"></iframe>'
        )


def view(
    well: Any,
    recipe: RecipeSource = "standard",
    *,
    folder: PathLike = ".",
    port: int = 0,
    core: Any = None,
    **settings: Any,
) -> Viewer:
    """Start a viewer in which parameters can be changed, and the tracks and the pay follow.

    It needs the extra `view`, and listens only on this computer.

    Args:
        well: Any welly Well. It is not changed.
        recipe: A recipe's name or file, or a `Recipe`.
        folder: Where its button saves the recipe.
        port: By default any free one.
        core: A core table, or its file, whose points the logs show.
        **settings: Those of `interpret`, such as `tops=` and `rw=`.

    Returns:
        A `Viewer`, which a notebook displays. Elsewhere, open its `url`. `stop()` ends it.

    Example:
        viewer = well.petro.view(tops="tops.csv")
    """
    saving.need_bokeh()
    return Viewer(well, interpret(well, recipe, attach=False, **settings), folder, core).start(port)
