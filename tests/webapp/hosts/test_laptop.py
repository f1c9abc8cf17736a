import mimetypes
import socket

import pytest

from sync import Store
from webapp.errors import Refused
from webapp.hosts import laptop


def test_a_script_is_served_as_one_whatever_the_system_calls_it(tmp_path):
    mimetypes.add_type("text/plain", ".js")  # as some Windows registries do
    with Store(tmp_path) as store, laptop.laptop_app(store).test_client().get("/static/saving.js") as reply:
        assert reply.mimetype == "text/javascript"


def test_a_busy_port_is_called_busy():
    with socket.create_server((laptop.LOOPBACK, 0)) as taken, pytest.raises(Refused) as refusal:
        laptop.listen(taken.getsockname()[1])
    assert "已被别的程序占用" in refusal.value.why.zh
