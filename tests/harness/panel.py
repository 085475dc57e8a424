"""Stands in for a desktop's panel: prints each notification, and each tray icon's address."""

from gi.repository import Gio, GLib

INTERFACES = Gio.DBusNodeInfo.new_for_xml("""<node>
  <interface name="org.freedesktop.Notifications"><method name="Notify">
    <arg type="s"/><arg type="u"/><arg type="s"/><arg type="s"/><arg type="s"/>
    <arg type="as"/><arg type="a{sv}"/><arg type="i"/><arg type="u" direction="out"/>
  </method></interface>
  <interface name="org.kde.StatusNotifierWatcher">
    <method name="RegisterStatusNotifierItem"><arg type="s"/></method>
    <property name="IsStatusNotifierHostRegistered" type="b" access="read"/>
  </interface>
</node>""").interfaces


def answer(_bus, sender, _path, _interface, method, arguments, call):
    if method == "Notify":
        print(f"notification {arguments[3]}: {arguments[4]}", flush=True)
        call.return_value(GLib.Variant("(u)", (1,)))
    else:
        print(f"tray {sender}", flush=True)
        call.return_value(None)


bus = Gio.bus_get_sync(Gio.BusType.SESSION)
for path, interface in zip(["/org/freedesktop/Notifications", "/StatusNotifierWatcher"], INTERFACES):
    bus.register_object(path, interface, answer, lambda *_: GLib.Variant("b", True))
    request = GLib.Variant("(su)", (interface.name, 0))
    bus.call_sync("org.freedesktop.DBus", "/", "org.freedesktop.DBus", "RequestName", request, None, 0, -1)
print("ready", flush=True)
GLib.MainLoop().run()
