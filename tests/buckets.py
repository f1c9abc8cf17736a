"""A stand-in for an S3 bucket on loopback, which has no bulk delete and can be made slow or faulty."""

import threading
import time
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import urlsplit

from sync.s3 import S3Blobs

_DENIED = b"""<?xml version="1.0" encoding="UTF-8"?>
<Error>
  <Code>AccessDenied</Code>
  <Message>Please use virtual hosted style to access.</Message>
</Error>"""


class _Handler(BaseHTTPRequestHandler):
    def answer(self):
        bucket, path = self.server, urlsplit(self.path).path
        body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
        bucket.asked.append(self.command)
        time.sleep(bucket.delay)
        status, content = 200, b""
        if path.split("/")[1] != "photos":
            status, content = 404, b"<Error><Code>NoSuchBucket</Code></Error>"
        elif self.command in bucket.refused:
            status, content = 403, _DENIED
        elif self.command == "PUT":
            bucket.objects[path] = body
        elif self.command == "DELETE":
            bucket.objects.pop(path, None)
        elif "list-type" in self.path:
            content = b"<ListBucketResult></ListBucketResult>"
        else:
            status, content = (200, bucket.objects[path]) if path in bucket.objects else (404, b"")
        self.send_response(status)
        self.send_header("Content-Length", str(len(content)))
        self.send_header("ETag", '"1"')
        self.send_header("Last-Modified", "Thu, 01 Jan 2026 00:00:00 GMT")
        self.end_headers()
        if self.command != "HEAD":
            self.wfile.write(content)

    do_GET = do_HEAD = do_PUT = do_DELETE = do_POST = answer

    def log_message(self, *_):
        pass


class Bucket(ThreadingHTTPServer):
    """Its name is `photos`."""

    def __init__(self):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.objects, self.asked, self.refused, self.delay = {}, [], {"POST"}, 0
        self.settings = {
            "endpoint": f"http://127.0.0.1:{self.server_port}",
            "access_key_id": "made-up",
            "secret_access_key": "made-up",
            "region": "us-east-1",
        }

    def blobs(self):
        options = {"client_options": {"allow_http": True}, "retry_config": {"max_retries": 0}}
        return S3Blobs("s3://photos/anju", **self.settings, **options)

    def handle_error(self, *_):
        """A client that gave up waiting."""


@contextmanager
def running_bucket():
    with Bucket() as bucket:
        threading.Thread(target=bucket.serve_forever, args=[0.01], daemon=True).start()
        try:
            yield bucket
        finally:
            bucket.shutdown()
