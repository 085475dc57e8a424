"""A small window that copies what is dropped on it into a folder, as a file manager does."""

import pathlib
import shutil
import sys

import gi

gi.require_versions({"Gdk": "3.0", "Gtk": "3.0"})
from gi.repository import Gdk, GLib, Gtk

folder = pathlib.Path(sys.argv[1])


def receive(_widget, _context, _x, _y, data, *_):
    for uri in data.get_uris():
        path = pathlib.Path(GLib.filename_from_uri(uri)[0])
        (shutil.copytree if path.is_dir() else shutil.copy)(path, folder / path.name)
    print("dropped", flush=True)


window = Gtk.Window(title="Drop target")
window.set_default_size(120, 120)
window.move(1300, 20)
window.drag_dest_set(Gtk.DestDefaults.ALL, [], Gdk.DragAction.COPY)
window.drag_dest_add_uri_targets()
window.connect("drag-motion", lambda *_: print("over", flush=True))
window.connect("drag-data-received", receive)
window.connect("map-event", lambda *_: print("ready", flush=True))
window.show_all()
Gtk.main()
