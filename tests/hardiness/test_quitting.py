"""Nothing is redrawn once the app has begun to close."""

from tests.support.driver import at
from tests.support.making import enrol


async def test_a_change_that_lands_while_quitting_reloads_no_screen(desk):
    reloads = []
    async with at(desk) as officer:
        app = officer.app
        close_all = app._close_all

        async def change_then_close():
            app.screen.reload = lambda: reloads.append(app.screen)
            enrol(desk, "Ida", "IC3")
            app._watch()
            await close_all()

        app._close_all = change_then_close
    assert not reloads
