"""A small window that offers its arguments to be dragged, as a file manager does."""

import pathlib
import sys

import gi

gi.require_versions({"Gdk": "3.0", "Gtk": "3.0"})
from gi.repository import Gdk, Gtk

uris = [pathlib.Path(name).as_uri() for name in sys.argv[1:]]

window = Gtk.Window(title="Drag source")
window.set_default_size(80, 80)
window.move(1340, 20)
window.drag_source_set(Gdk.ModifierType.BUTTON1_MASK, [], Gdk.DragAction.COPY)
window.drag_source_add_uri_targets()
window.connect("drag-data-get", lambda _widget, _context, data, *_: data.set_uris(uris))
window.connect("map-event", lambda *_: print("ready", flush=True))
window.show_all()
Gtk.main()
