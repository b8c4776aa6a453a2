"""Runs OpenStack Swift with its S3 API in one process. Arguments: folder, port, key, secret."""
import os
import sys
from array import array

import eventlet

eventlet.monkey_patch()

from eventlet import wsgi
from swift.common import utils

folder, port, key, secret = sys.argv[1:]
utils.HASH_PATH_PREFIX = utils.HASH_PATH_SUFFIX = b"test"
# What is written need only survive this process, not the machine.
os.fsync = os.fdatasync = utils.fdatasync = lambda descriptor: None

from swift.account.server import AccountController
from swift.common import db
from swift.common.http_protocol import SwiftHttpProtocol
from swift.common.ring import RingData
from swift.common.wsgi import ConfigString, loadapp
from swift.container.server import ContainerController
from swift.obj.server import ObjectController

db.DB_PREALLOCATION = False
os.makedirs(f"{folder}/disk", exist_ok=True)
quiet = dict(log_level="ERROR", log_requests="false", log_address="/nonexistent", log_udp_host="127.0.0.1")


def serve(listener, application):
    with open(os.devnull, "w") as log:
        wsgi.server(listener, application, log, protocol=SwiftHttpProtocol)


for name, controller in dict(account=AccountController, container=ContainerController, object=ObjectController).items():
    listener = eventlet.listen(("127.0.0.1", 0))
    disk = dict(id=0, region=1, zone=1, weight=1, device="disk", ip="127.0.0.1", port=listener.getsockname()[1])
    RingData([array("H", [0, 0])], [disk], 31).save(f"{folder}/{name}.ring.gz")
    settings = dict(quiet, devices=folder, swift_dir=folder, mount_check="false", fallocate_reserve="0")
    eventlet.spawn(serve, listener, controller(settings))

proxy = loadapp(ConfigString(f"""
[DEFAULT]
swift_dir = {folder}
log_level = ERROR
[pipeline:main]
pipeline = s3api tempauth slo proxy-server
[filter:s3api]
use = egg:swift#s3api
[filter:tempauth]
use = egg:swift#tempauth
user_{key.replace(":", "_")} = {secret} .admin
[filter:slo]
use = egg:swift#slo
[app:proxy-server]
use = egg:swift#proxy
account_autocreate = true
node_timeout = 120
conn_timeout = 120
"""))


class Cache(dict):
    """Stands in for memcached."""

    def set(self, name, value, **options):
        self[name] = value

    def delete(self, name):
        self.pop(name, None)

    def get(self, name, **options):
        return super().get(name)

    def __bool__(self):
        return True


cache = Cache()


def application(environment, respond):
    environment["swift.cache"] = cache
    return proxy(environment, respond)


serve(eventlet.listen(("127.0.0.1", int(port))), application)
