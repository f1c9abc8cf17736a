"""What a device and an office set up alike."""

import pytest

from sync import Store
from webapp.app import create_app
from webapp.host import PHONE
from webapp.office.app import create_office

SPOKEN = {
    "": "zh-Hans",
    "ug": "zh-Hans",
    "zh-CN,en": "zh-Hans",
    "zh-TW,en;q=0.8": "zh-Hans",
    "zh-Hans-CN,en;q=0.5": "zh-Hans",
    "en;q=0.3,zh;q=0.4": "zh-Hans",
    "en-US,zh-CN": "en",
    "en-GB,zh;q=0.5": "en",
    "fr,en;q=0.5": "en",
    "zh;q=0,en;q=0.1": "en",
}


@pytest.mark.parametrize("create", [create_app, create_office])
def test_pages_come_in_the_browsers_first_language_that_anju_speaks(tmp_path, create):
    with Store(tmp_path) as store:
        client = create(store, PHONE).test_client()
        for asked, spoken in SPOKEN.items():
            page = client.get("/", headers={"Accept-Language": asked}, follow_redirects=True)
            assert f'<html lang="{spoken}"' in page.text, asked
