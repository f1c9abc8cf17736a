"""A real office on a loopback port, behind a link that can be made to fail."""

import socket
import threading
from urllib.parse import urlencode

from werkzeug.serving import WSGIRequestHandler, make_server
from werkzeug.wrappers import Request, Response

from tests.webapp.office.site import EAST
from webapp.office.devices import enrolment


class _Quiet(WSGIRequestHandler):
    def log(self, *_):
        pass


class Link:
    """Set `up` to False to lose requests, `loses` to choose the replies that are lost, or `instead` to answer."""

    def __init__(self, office):
        self.office, self.up, self.instead, self.loses = office, True, None, lambda: False
        self.sent, self.lost = [], 0
        self._server = make_server("127.0.0.1", 0, self._carry, threaded=True, request_handler=_Quiet)
        self.address = f"http://127.0.0.1:{self._server.server_port}"

    def __enter__(self):
        threading.Thread(target=self._server.serve_forever, args=[0.02], daemon=True).start()
        return self

    def __exit__(self, *_):
        self._server.shutdown()
        self._server.server_close()

    def invite(self, areas=(EAST,), name="Phone 1", app="https://app.example/phone/"):
        code = self.office.exchange.devices.invite(name, enrolment.grants(areas, True))
        return f"{app}#/sync?{urlencode({'office': self.address, 'code': code})}"

    def _carry(self, environ, start_response):
        request = Request(environ)
        body, reply = request.get_data(), self.instead
        if self.up and reply is None:
            self.sent.append(body)
            client, headers = self.office.app.test_client(), dict(request.headers)
            answer = client.open(request.path, method=request.method, data=body, headers=headers)
            reply = Response(answer.data, answer.status_code, list(answer.headers))
        if not self.up or self.loses():
            self.lost += 1
            environ["werkzeug.socket"].shutdown(socket.SHUT_RDWR)
            raise ConnectionError
        return reply(environ, start_response)
