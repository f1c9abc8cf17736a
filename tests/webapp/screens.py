"""A surveyor at Flask's test client, who can send only the forms and follow only the links that a page shows."""

import io
import json
from html.parser import HTMLParser
from xml.etree.ElementTree import TreeBuilder

from cssselect2 import ElementWrapper
from jinja2 import BytecodeCache
from PIL import ExifTags, Image
from werkzeug.datastructures import MultiDict

from rules.examples.liaoning import EXAMPLES
from webapp.hosts.laptop import laptop_app
from webapp.records.loading import load_survey

EXAMPLE = {each.id: each for each in EXAMPLES}
VOID = {"br", "col", "hr", "img", "input", "link", "meta"}


class Compiled(BytecodeCache):
    """Compiling the templates anew for each test would take most of its time."""

    def __init__(self):
        self.held = {}

    def load_bytecode(self, bucket):
        bucket.code = self.held.get(bucket.key)

    def dump_bytecode(self, bucket):
        self.held[bucket.key] = bucket.code


COMPILED = Compiled()


class Parser(HTMLParser):
    def __init__(self):
        super().__init__()
        self.tree = TreeBuilder()
        self.tree.start("page", {})

    def handle_starttag(self, tag, attrs):
        self.tree.start(tag, {name: value or "" for name, value in attrs})
        if tag in VOID:
            self.tree.end(tag)

    def handle_endtag(self, tag):
        if tag not in VOID:
            self.tree.end(tag)

    def handle_data(self, data):
        self.tree.data(data)


def photo(colour="red", size=(64, 48), kind="JPEG", name="wall.jpg", **options):
    out = io.BytesIO()
    Image.new("RGB", size, colour).save(out, kind, **options)
    return upload(out.getvalue(), name)


def taken_at(moment):
    """EXIF data, as a camera writes it."""
    exif = Image.Exif()
    exif[ExifTags.IFD.Exif] = {ExifTags.Base.DateTimeOriginal: moment}
    return exif.tobytes()


def upload(data, name="file"):
    return io.BytesIO(data), name


def field(name):
    return f'[id="field-{name}"]'


class Tab:
    """One browser tab, in English unless another language is asked for."""

    def __init__(self, store, app=None, language="en"):
        self.store, self.app = store, app or laptop_app(store)
        self.app.jinja_env.bytecode_cache = COMPILED
        self.client = self.app.test_client()
        self.client.environ_base["HTTP_ACCEPT_LANGUAGE"] = language
        self.survey_id = None

    def another(self):
        """A second tab on the same page, which stays as it is while this one moves on."""
        return Tab(self.store, self.app).open(self.url)

    def open(self, url, method="GET", **options):
        self.response = self.client.open(url, method=method, follow_redirects=True, buffered=True, **options)
        self.status, self.url, self._root = self.response.status_code, self.response.request.full_path.rstrip("?"), None
        if self.url.startswith("/surveys/"):
            self.survey_id = self.url.split("/")[2]
        return self

    def go(self, path):
        return self.open(f"/surveys/{self.survey_id}/{path}")

    def all(self, selector):
        if self._root is None:
            parser = Parser()
            parser.feed(self.response.text)
            self._root = ElementWrapper.from_xml_root(parser.tree.close())
        return [each.etree_element for each in self._root.query_all(selector)]

    def one(self, selector):
        found = self.all(selector)
        assert found, f"{self.url} ({self.status}) shows no {selector}"
        return found[0]

    def text(self, selector="main"):
        return " ".join("".join(self.one(selector).itertext()).split())

    def follow(self, selector):
        return self.open(self.one(selector).get("href"))

    def submit(self, selector, action=None, **typed):
        form, data = self.one(selector), MultiDict()
        for each in form.iter():
            if each.tag in ("input", "textarea") and each.get("type") != "file":
                data.add(each.get("name"), each.get("value", each.text or ""))
        for name, value in typed.items():
            data.setlist(name, value if isinstance(value, list) else [value])
        return self.open(action or form.get("action") or self.url, "POST", data=data)

    def press(self, form, button):
        """Send a form by one of its buttons."""
        pressed = self.one(f"{form} button{button}")
        named = {pressed.get("name"): pressed.get("value")} if pressed.get("name") else {}
        return self.submit(form, pressed.get("formaction"), **named)

    def choose(self, name, value):
        return self.press(f"{field(name)} > form", f'[value="{value}"]')

    def enter(self, name, text):
        self.one(f"{field(name)} input[name=value]")
        return self.submit(f"{field(name)} > form", value=text)

    def shown(self, name):
        return self.one(f"{field(name)} input[name=value]").get("value")

    def start(self, address="No. 1", **details):
        return self.open("/houses/new").submit("main form", address=address, **details)

    def import_file(self, data):
        return self.open("/settings").submit("form[action$='/import']", survey=upload(data))

    def load(self, example="brick-meets", changes=None, without=(), **more):
        """Import a made-up house, less the answers whose keys begin as given."""
        survey = EXAMPLE[example].survey() | more
        kept = {key: value for key, value in survey["answers"].items() if not key.startswith(without)}
        self.import_file(json.dumps(survey | {"answers": kept | (changes or {})}).encode())
        assert self.status == 200, self.text()
        return self

    def sign(self, **typed):
        self.open("/settings").submit("main form[data-warns]", surveyor="Surveyor A", training="Course 7")
        return self.go("result").submit("form[action$='/sign']", **typed)

    def conclusion(self):
        return self.go("result").one("#conclusion").get("data-conclusion")

    @property
    def survey(self):
        return load_survey(self.store, self.survey_id)

    def stored(self, beginning=""):
        return {key: value for key, value in self.survey.given.items() if key.startswith(beginning)}
