"""The desk: one database with its site, clock and doctrine. Every service is handed one."""

import os
import platform
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import UTC, datetime, timedelta
from functools import cached_property
from pathlib import Path

from models.common.catalogue import Subject, catalogue
from models.common.clock import Clock, set_time
from models.common.training import Training
from models.doctrine.library import Library
from models.doctrine.procedure import Procedure
from models.errors import InputError
from models.geography.drives import Closure, DriveTime
from models.geography.places import Gazetteer
from models.geography.travel import ROADS_FILE, SiteRoads, Travel
from models.intake.phones import format_phone
from models.intake.withheld import Withheld
from models.site import Profile, Site
from models.store import backups
from models.store.record import natural_id, new_id
from models.store.store import UPGRADED, Store

LOCALITIES_FILE = "places/localities.csv"
SECOND_FOLDER = "second backup folder"
HELD_NAMES = {"people": "held names", "crews": "held crews", "namesakes": "held namesakes"}
"""The key of the local value that lists each kind of name for `Withheld`, by the emergency that holds it."""


def default_database() -> Path:
    from platformdirs import user_data_path

    if named := os.environ.get("DUTYDESK_DB"):
        return Path(named).expanduser()
    return user_data_path("dutydesk", appauthor=False) / "dutydesk.db"


class Desk:
    def __init__(self, path: Path, now: datetime | None = None) -> None:
        self.path = path
        self.fixed_time = now or set_time()
        self.library = Library(path.parent / f"{path.stem}-site")
        self.training = Training()
        self._towns: tuple[int, Gazetteer] | None = None
        self._travel: dict[tuple[str, float], tuple[object, Travel]] = {}
        self.name = ""
        """Which of a centre's desks this is, where it has been named."""
        self.is_app = False
        """The app has been open on this desk, and not only a command."""
        self.officer = ""
        """The officer at this keyboard, as two desks may share a database. Empty means the site's officer on duty."""

    @cached_property
    def store(self) -> Store:
        """The database is opened on first use, so a command that stores nothing creates nothing."""
        store = Store(
            self.path, lambda: self.fixed_time or datetime.now(UTC).replace(microsecond=0), lambda: self.who
        )
        if store.get_local(UPGRADED):
            self.__dict__["store"] = store  # catching up reads `self.store`
            with store.transaction(write=True):
                self.catch_up()
                store.set_local(UPGRADED, None)
        return store

    def catch_up(self) -> None:
        """Have each subject bring what an earlier release stored up to date."""
        for subject in catalogue().subjects():
            if subject.catch_up:
                subject.catch_up(self)

    @cached_property
    def site(self) -> Site:
        if not self.path.exists():
            return Site()
        return self.store.get(Site, self.store.site_id) or Site(id=self.store.site_id)

    def reload(self) -> None:
        """Forget the site as last read: another desk, or an undo, may have changed it."""
        self.__dict__.pop("site", None)

    def close(self) -> None:
        if "store" in self.__dict__:
            self.__dict__.pop("store").close()
            self.reload()

    def back_up_if_due(self, leaving: bool = False) -> str:
        """Take the automatic backup if it is due, and return why it failed, or an empty string.

        On `leaving`, any change is due, unless the database is so large that each of a script's commands would wait.
        The demo and training databases are never backed up, as they have nothing to keep.
        """
        try:
            if not (self.site.live and self.store.length()):
                return ""
            is_quick = self.path.stat().st_size <= backups.QUICK_TO_COPY_BYTES
            at_once = leaving and (is_quick or self.is_app)
            if backups.is_due(self.path, every=timedelta(0) if at_once else backups.EVERY):
                backups.take(self.path, "automatic")
                if second := self.store.get_local(SECOND_FOLDER):
                    backups.take(
                        self.path, "automatic", beside=Path(second) / f"{self.path.stem}-{self.place}.db"
                    )
        except (InputError, OSError) as error:
            return f"The automatic backup failed. {error}"
        return ""

    @property
    def has_written(self) -> bool:
        try:
            return "store" in self.__dict__ and self.store.version() != self.store.opened_at
        except InputError:
            return False

    @property
    def place(self) -> str:
        """A hash of this computer's name and the database's path, which tells a database from a copy of it."""
        return natural_id(platform.node(), self.path.resolve())[:8]

    def site_names(self) -> dict[str, str]:
        heard = self.store.get_local("sites heard") or {}
        names = {site_id: news["name"] for site_id, news in heard.items()}
        for site in (*self.store.find(Site), self.site):
            names[site.id] = site.name
        return names

    def save_site(self, site: Site) -> None:
        """Store the site's settings.

        A copy of a database that is given a new name becomes a new site, and the original keeps its own id.
        """
        is_first_save = not site.revision
        summary = f"Set up {site.name}" if is_first_save else "Changed the site's settings"
        has_new_officer = not is_first_save and site.officer not in ("", self.site.officer)
        if has_new_officer and site.replace(officer=self.site.officer) == self.site:
            summary = f"{site.officer} is now on duty"
        try:
            with self.store.change(summary, final=is_first_save) as change:
                if site.officer != self.site.officer:
                    self.officer = site.officer
                if site.name != self.site.name and self.store.get_local("place") != self.place:
                    self.store.set_local("place", self.place)
                    if not is_first_save:
                        site = site.replace(revision="")
                        change.final = True
                        self.store.site_id = new_id()
                        self.store.set_local("site", self.store.site_id)
                self.store.save(site.replace(id=self.store.site_id))
        finally:
            self.store.site_id = self.store.get_local("site")
            self.reload()

    @contextmanager
    def following_officer(self) -> Iterator[None]:
        """If what is done inside changes the site's officer on duty, as an undo can, this desk's changes too."""
        before = self.site.officer
        yield
        self.reload()
        if self.who == before != self.site.officer:
            self.officer = self.site.officer
            if self.name:
                self.store.set_local(f"officer:{self.name}", self.officer)

    @property
    def who(self) -> str:
        if self.name and not self.officer and self.path.exists():
            self.officer = self.store.get_local(f"officer:{self.name}") or ""
        return self.officer or self.site.officer

    @property
    def withheld(self) -> Withheld:
        """The names that may not leave this database yet. A desk whose database is not open has none to give out."""
        if "store" not in self.__dict__:
            return Withheld()
        names = {}
        with self.store.transaction():
            for kind, key in HELD_NAMES.items():
                by_subject = self.store.get_local(key) or {}
                names[kind] = [name for held in by_subject.values() for name in held]
        return Withheld(**names)

    def profile_of(self, state: str) -> Profile:
        return self.library.load(f"profiles/{state.lower()}.yaml", Profile)

    @property
    def profile(self) -> Profile:
        return self.profile_of(self.site.state)

    def describe_edition(self, procedure: Procedure, *files: str) -> str:
        """A procedure's version, whether it is past review or borrowed, and whether the site has changed it."""
        edition = procedure.describe_edition(self.clock.today(), self.site.state)
        site_mark = self.library.site_mark(*files)
        return ", ".join(part for part in (edition, site_mark) if part)

    def phone(self, text: str) -> str:
        """A phone number in this site's one format."""
        return format_phone(text, self.profile.timezone)

    def follows(self, procedure: str) -> bool:
        return self.site.switches.get(procedure, procedure in self.profile.procedures)

    def followed_subjects(self) -> list[Subject]:
        """The subjects of the procedures that this site follows."""
        return [procedure.load() for procedure in catalogue().procedures if self.follows(procedure.key)]

    @property
    def clock(self) -> Clock:
        return self.training.clock or Clock(self.profile.timezone, self.profile.month_first, self.fixed_time)

    def _saved_at(self, name: str) -> int:
        """When one of the site's files was last written, or 0 if the site has no such file."""
        try:
            return self.library.path(name).stat().st_mtime_ns
        except OSError:
            return 0

    @property
    def towns(self) -> Gazetteer:
        saved_at = self._saved_at(LOCALITIES_FILE)
        if not self._towns or self._towns[0] != saved_at:
            gazetteer = Gazetteer(self.library.path("places/towns.csv"), self.library.path(LOCALITIES_FILE))
            self._towns = (saved_at, gazetteer)
        return self._towns[1]

    @towns.setter
    def towns(self, gazetteer: Gazetteer) -> None:
        self._towns = (self._saved_at(LOCALITIES_FILE), gazetteer)

    def _site_roads(self) -> SiteRoads:
        if not self.path.exists():
            return SiteRoads(self.library)
        store = self.store
        known = store.cached_for(DriveTime, "drive times", lambda: store.find(DriveTime))
        closures = store.cached_for(Closure, "road closures", lambda: store.find(Closure))
        return SiteRoads(self.library, known, closures)

    def travel(self, state: str = "", kmh: float = 0) -> Travel:
        """Return an estimator of travel by the site's settings. It looks for a town's name in `state` first.

        It remembers its estimates, and so is kept until anything that they rest on changes.
        """
        key = (state or self.site.state, kmh or self.site.travel_kmh)
        roads = self._site_roads()
        rests_on = (self.towns, self.site.road_factor, roads, self._saved_at(ROADS_FILE))
        if key not in self._travel or self._travel[key][0] != rests_on:
            self._travel[key] = (rests_on, Travel(self.towns, *key, self.site.road_factor, roads))
        return self._travel[key][1]
