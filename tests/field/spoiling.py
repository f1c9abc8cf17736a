"""What a failing disk does to a store."""

import sqlite3
from contextlib import closing


def run(folder, statement, *parameters):
    with closing(sqlite3.connect(folder / "anju.sqlite3", isolation_level=None)) as connection:
        return connection.execute(statement, parameters).fetchall()


def flipped(data, place, bit=0):
    return data[:place] + bytes([data[place] ^ 1 << bit]) + data[place + 1 :]


def flip_history(folder, subject, table="logs", place=None):
    [(body,)] = run(folder, f"SELECT body FROM {table} WHERE subject = ?", subject)
    body = flipped(body, len(body) // 2 if place is None else place)
    run(folder, f"UPDATE {table} SET body = ? WHERE subject = ?", body, subject)


def blob_file(folder, blob):
    return folder / "blobs" / blob[:2] / blob


def wipe_first_page(folder, name):
    """Of a table or an index, in a store that is closed."""
    [(page,)] = run(folder, "SELECT rootpage FROM sqlite_master WHERE name = ?", name)
    [(size,)] = run(folder, "PRAGMA page_size")
    with (folder / "anju.sqlite3").open("r+b") as file:
        file.seek((page - 1) * size)
        file.write(bytes(size))
