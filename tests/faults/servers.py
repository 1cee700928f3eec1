"""An S3 and an SFTP server on loopback, each of which can go away."""

import json
import os
import socket
import threading
from contextlib import suppress

import fsspec
import paramiko
from moto.server import ThreadedMotoServer

PASSWORD = "s3cret"


class S3:
    """Moto's server, with the bucket `plans`."""

    url = "s3://plans"

    def __init__(self, patch, folder):
        self._server = ThreadedMotoServer("127.0.0.1", 0, verbose=False)
        self._server.start()
        endpoint = "http://{}:{}".format(*self._server.get_host_and_port())
        options = {"endpoint_url": endpoint, "key": "testing", "secret": PASSWORD}
        self.variables = {
            "FSSPEC_S3": json.dumps(options),
            "AWS_EC2_METADATA_DISABLED": "true",
            "AWS_CONFIG_FILE": os.devnull,
            "AWS_SHARED_CREDENTIALS_FILE": os.devnull,
            "AWS_MAX_ATTEMPTS": "1",
            "no_proxy": "127.0.0.1",
        }
        for name, value in self.variables.items():
            patch.setenv(name, value)
        patch.delenv("AWS_PROFILE", raising=False)
        patch.setitem(fsspec.config.conf, "s3", options)
        patch.setattr("s3fs.S3FileSystem.retries", 1)
        self.files = fsspec.filesystem("s3", use_listings_cache=False)
        self.files.mkdirs("plans", exist_ok=True)

    def stop(self):
        self._server.stop()


class Sftp:
    """Paramiko's server, which shows `folder` as its root."""

    def __init__(self, patch, folder):
        patch.setitem(fsspec.config.conf, "sftp", {"look_for_keys": False, "allow_agent": False})
        folder.mkdir()
        self._root, self._transports = str(folder), []
        self._listener = socket.create_server(("127.0.0.1", 0))
        self.url = f"sftp://me:{PASSWORD}@127.0.0.1:{self._listener.getsockname()[1]}/plans"
        threading.Thread(target=self._serve, daemon=True).start()

    def stop(self):
        with suppress(OSError):
            self._listener.shutdown(socket.SHUT_RDWR)
        self._listener.close()
        for transport in self._transports:
            transport.close()

    def _serve(self):
        key = paramiko.ECDSAKey.generate()
        with suppress(OSError):
            while True:
                connection, _ = self._listener.accept()
                connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, True)
                self._transports.append(transport := paramiko.Transport(connection))
                transport.add_server_key(key)
                transport.set_subsystem_handler("sftp", paramiko.SFTPServer, _Files, self._root)
                transport.start_server(threading.Event(), _Login())


class _Login(paramiko.ServerInterface):
    def check_auth_password(self, username, password):
        return paramiko.AUTH_SUCCESSFUL if password == PASSWORD else paramiko.AUTH_FAILED

    def check_channel_request(self, kind, channel):
        return paramiko.OPEN_SUCCEEDED


def _request(function, paths=1):
    """An SFTP request that calls `function` on paths within the root."""

    def answer(self, *arguments):
        within = [self.root + self.canonicalize(path) for path in arguments[:paths]]
        try:
            result = function(*within, *arguments[paths:])
        except OSError as error:
            return paramiko.SFTPServer.convert_errno(error.errno)
        return paramiko.SFTP_OK if result is None else result

    return answer


def _stat(path):
    return paramiko.SFTPAttributes.from_stat(os.lstat(path), path.rpartition("/")[2])


def _open(path, flags, attributes):
    handle = paramiko.SFTPHandle(flags)
    mode = "wb" if flags & os.O_WRONLY else "rb"
    handle.readfile = handle.writefile = os.fdopen(os.open(path, flags), mode, buffering=0)
    handle.stat = lambda: paramiko.SFTPAttributes.from_stat(os.fstat(handle.readfile.fileno()))
    return handle


class _Files(paramiko.SFTPServerInterface):
    def __init__(self, server, root):
        self.root = root

    stat = lstat = _request(_stat)
    open = _request(_open)
    list_folder = _request(lambda path: [_stat(entry.path) for entry in os.scandir(path)])
    mkdir = _request(lambda path, attributes: os.mkdir(path))  # noqa: PTH102
    rmdir = _request(os.rmdir)
    remove = _request(os.remove)
    posix_rename = _request(os.replace, paths=2)
