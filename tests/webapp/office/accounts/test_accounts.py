import pytest

from tests.webapp.office.site import EAST, PASSWORD, WEST, Site, on_both
from webapp.errors import Refused
from webapp.office import audit, maintenance, places
from webapp.office.accounts import rate_limits, users
from webapp.office.config import Config
from webapp.records.areas import Area

FORM = "main form"


def log_in(client, login, password=PASSWORD, url="/log-in"):
    return client.visit(url).submit(FORM, login=login, password=password)


def test_only_the_holder_of_the_printed_code_creates_the_administrator(office):
    code, typed = maintenance.setup_code(office.store), {"login": "Head", "password": PASSWORD, "again": PASSWORD}
    page = office.stranger().visit("/")
    assert page.url == "/set-up" and code not in page.response.text
    assert [page.submit(FORM, code=guess, **typed).status for guess in ("", "0" * 24)] == [422, 422]
    assert "at least 4" in page.submit(FORM, code=code, **typed | {"password": "short", "again": "short"}).text()
    owner = office.stranger()
    assert owner.visit(f"/set-up?code={code}").submit(FORM, **typed).url == "/"
    assert owner.get("/users").status_code == 200
    assert office.stranger().post("/set-up", data=typed | {"code": code, "login": "late"}).location == "/log-in"
    assert [(each.login, each.role) for each in users.every(office.store)] == [("head", "administrator")]


@pytest.mark.parametrize(
    ("wanted", "reached"),
    [("/verify", "/verify"), ("//example.org", "/"), ("/\\example.org", "/"), ("https://example.org", "/")],
)
def test_logging_in_leads_only_to_the_offices_own_pages(office, admin, wanted, reached):
    data = {"login": f" {admin.user.login.upper()} ", "password": PASSWORD}
    assert office.stranger().post("/log-in", query_string={"next": wanted}, data=data).location == reached


@on_both
def test_guessing_is_limited_across_workers(office, admin, new_store, monkeypatch):
    workers, login = [office, Site(office.store, new_store)], admin.user.login
    assert [log_in(workers[n % 2].stranger(), login).url for n in range(6)] == ["/"] * 6
    assert [log_in(workers[n % 2].stranger(), login, "wrong").status for n in range(6)] == [422] * 5 + [429]
    assert "Try again in 15 min" in log_in(office.stranger(), login).text()
    elsewhere = office.stranger()
    elsewhere.environ_base["REMOTE_ADDR"] = "192.0.2.7"
    assert log_in(elsewhere, login).url == "/"
    later = rate_limits.time.time() + 901
    monkeypatch.setattr(rate_limits.time, "time", lambda: later)
    assert log_in(office.stranger(), login).url == "/"


@pytest.mark.parametrize(("proxies", "last"), [(0, 429), (1, 422)])
def test_a_forwarded_address_is_believed_only_behind_a_proxy(store, new_store, proxies, last):
    office = Site(store, new_store, config=Config(proxies=proxies))
    data = {"login": office.client("reviewer").user.login, "password": "wrong"}
    tries = [
        office.stranger().post("/log-in", data=data, headers={"X-Forwarded-For": f"192.0.2.{n}"}) for n in range(6)
    ]
    assert tries[-1].status_code == last


def test_behind_an_https_proxy_a_log_in_works_and_its_cookie_is_secure(store, new_store):
    office = Site(store, new_store, config=Config(public_url="https://anju.example.org", proxies=1))
    login, client = office.client("reviewer").user.login, office.stranger()
    office.app.config["WTF_CSRF_ENABLED"] = True
    client.environ_base |= {
        "HTTP_X_FORWARDED_PROTO": "https",
        "HTTP_X_FORWARDED_HOST": "anju.example.org",
        "HTTP_REFERER": "https://anju.example.org/log-in",
    }
    assert log_in(client, login).url == "/"
    cookie = client.get_cookie(office.app.config["SESSION_COOKIE_NAME"])
    assert cookie.secure and cookie.http_only


def test_one_subscribers_ipv6_addresses_count_as_one():
    assert (
        rate_limits.network("2001:db8::1")
        == rate_limits.network("2001:db8::2:1")
        != rate_limits.network("2001:db8:0:1::1")
    )
    assert rate_limits.network("::ffff:192.0.2.1") == "192.0.2.1"


def test_a_copied_cookie_dies_with_the_log_out(office, reviewer):
    name, thief = office.app.config["SESSION_COOKIE_NAME"], office.stranger()
    thief.set_cookie(name, reviewer.get_cookie(name).value)
    assert thief.get("/account").status_code == 200
    reviewer.post("/log-out")
    assert thief.get("/account").status_code == 303


def test_a_new_password_ends_other_sessions_and_tokens(office, reviewer):
    other = office.stranger()
    log_in(other, reviewer.user.login)
    token = reviewer.visit("/account").submit('form[action*="tokens"]', label="GIS").text("#token")
    headers, form, new = {"Authorization": f"Bearer {token}"}, 'form[action$="password"]', "另一个足够长的密码 123"
    assert office.stranger().get("/verify", headers=headers).status_code == 200
    assert reviewer.visit("/account").submit(form, current="wrong", password=new, again=new).status == 422
    assert reviewer.visit("/account").submit(form, current=PASSWORD, password=new, again=new).url == "/account"
    assert (other.get("/verify").status_code, other.get("/verify", headers=headers).status_code) == (303, 401)
    assert log_in(other, reviewer.user.login, new).url == "/"


def test_a_user_is_added_changed_and_disabled_and_the_trail_tells(office, admin):
    typed = {"login": "小王", "name": "王某", "role": "reviewer", "areas": "示例县／东山镇", "password": PASSWORD}
    assert "示例县 / 东山镇" in admin.visit("/new-user").submit(FORM, **typed).text()
    assert "taken" in admin.visit("/new-user").submit(FORM, **typed).text()
    wang = office.stranger()
    log_in(office.stranger(), "my secret typed here")
    assert log_in(wang, "小王").url == "/" and wang.get("/roster").status_code == 200
    admin.visit("/users/小王").submit(FORM, role="read_only")
    assert wang.get("/roster").status_code == 403
    admin.visit("/users/小王").submit(FORM, disabled="yes")
    assert wang.get("/").status_code == 303 and log_in(wang, "小王").status == 422
    assert [row.action for row in audit.page(office.store, subject="user:小王")] == ["user_changed"] * 2 + [
        "user_added"
    ]
    shown = admin.visit("/audit").text("table")
    assert "Added a user" in shown and "secret" not in shown


def test_no_one_grants_more_than_they_have_and_one_administrator_remains(office, admin):
    local, typed = office.client("administrator", [EAST], personal=False), {"login": "x", "password": PASSWORD}
    for more in ({"areas": "*"}, {"areas": places.name(WEST)}, {"areas": "示例县"}, {"personal": "yes"}):
        assert "cannot grant" in local.visit("/new-user").submit(FORM, **typed, **more).text()
        assert "cannot grant" in local.visit("/devices").submit(FORM, name="Phone", **more).text()
    assert local.post(f"/users/{admin.user.login}", data={"password": "taken over at last"}).status_code == 404
    assert "must remain" in admin.visit(f"/users/{admin.user.login}").submit(FORM, role="reviewer").text()
    assert users.get(office.store, admin.user.login) == admin.user


def test_areas_are_read_as_people_type_them():
    typed = "甲县 乙镇　丙村\r\n 甲县/乙镇/ \nNorth County / Hill Town；丁县"
    expected = Area("甲县", "乙镇", "丙村"), Area("甲县", "乙镇"), Area("North County", "Hill Town"), Area("丁县")
    assert places.read_areas(typed) == places.read_areas(places.as_typed(expected)) == expected
    for bad in ("", " \n", "/", "a//b", "/a", "a/b/c/d"):
        with pytest.raises(Refused):
            places.read_areas(bad)


@pytest.mark.parametrize(
    ("name", "value"), [("ANJU_PROXIES", "yes"), ("ANJU_PUBLIC_URL", "anju.example.org"), ("ANJU_PHOTOS_URL", "/tmp")]
)
def test_a_bad_setting_is_named(name, value):
    with pytest.raises(Refused, match=name):
        Config.from_environment({name: value})


@pytest.mark.parametrize("name", ["བཀྲ་ཤིས", "ᠪᠠᠲᠤ", "ꆈꌠ", "김철수", "王\ue863\U000323b0"])
def test_a_user_name_in_any_script_is_kept_and_so_is_its_trail(office, name):
    users.add(office.store, users.User(users.fold(name), name, "reviewer", (EAST,), False), "a hash")
    audit.note(office.store, name, "log_in")
    assert users.get(office.store, name).login == audit.page(office.store)[0].login == name
