from urllib.parse import urlencode

from tests.webapp.office.site import EAST
from tests.webapp.screens import Tab, photo, upload
from webapp.device_sync.http_client import call
from webapp.device_sync.views import SYNCER
from webapp.records.loading import load_survey


class Laptop(Tab):
    """The background thread is left out: a test says when the call is made."""

    @property
    def syncer(self):
        return self.app.extensions[SYNCER]

    def called(self):
        call(self.syncer)
        return self.open("/sync")

    def join(self, link):
        return self.open(f"/sync?{urlencode({'link': link})}").submit("#invitation").called()

    def sync(self):
        return self.open("/sync").submit("#now").called()

    def house(self, address="1号", example="brick-meets", **more):
        return self.load(example, house={**EAST._asdict(), "address": address}, date="2025-05-01", **more)

    def add_photos(self, *files):
        return self.go("photos").submit("#add-house", photo=list(files) or photo(size=(400, 300)))

    def listed(self, only=""):
        return sorted(each.text.split()[-1] for each in self.open(f"/?only={only}").all(".houses a > span > strong"))

    def at(self, other):
        """Turn to the survey that another has open."""
        self.survey_id = other.survey_id
        return self

    def sync_file(self):
        return self.open("/sync").submit("#write").response.data

    def read(self, data):
        return self.open("/sync").submit("#read", bundle=upload(data))

    def backup(self):
        return self.open("/backup").response.data

    def restore(self, data):
        return self.open("/settings").submit("form[action$='/restore']", backup=upload(data))


def at_office(office, laptop):
    return load_survey(office.store, laptop.survey_id)


def decide(reviewer, office, laptop, action, **form):
    form["seen"] = at_office(office, laptop).seen
    assert reviewer.post(f"/surveys/{laptop.survey_id}/{action}", data=form).status_code == 303
