"""Reads `biopipe serve` as the rig's own client does, with python-lz4 and struct.

Usage: rig_client.py HOST:PORT. Prints one JSON object per sample.
"""

import json
import socket
import struct
import sys

import lz4.frame  # type: ignore[import-untyped]


def main() -> None:
    host, port = sys.argv[1].rsplit(":", 1)
    with socket.create_connection((host, int(port))) as connection:
        stream = connection.makefile("rb")
        header = json.loads(stream.readline())
        while prefix := stream.read(8):
            length, count = struct.unpack("<II", prefix)
            samples = lz4.frame.decompress(stream.read(length))
            assert len(samples) == count * header["sample_size"]
            for sample in struct.iter_unpack(header["sample_struct"], samples):
                seconds, number, *counts = sample
                row = {"seconds": seconds, "number": number, "counts": counts}
                print(json.dumps(row))


if __name__ == "__main__":
    main()
