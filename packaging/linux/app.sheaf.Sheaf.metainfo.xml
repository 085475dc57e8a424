<?xml version="1.0" encoding="UTF-8"?>
<component type="desktop-application">
  <id>app.sheaf.Sheaf</id>
  <name>Sheaf</name>
  <summary>A folder and its whole history in one file</summary>
  <metadata_license>MIT</metadata_license>
  <project_license>MIT</project_license>
  <description>
    <p>
      Drop a folder on Sheaf to compress it. Save a version whenever you like, see every version on a
      timeline, and click one to get it back. The newest files stay readable in any ZIP program.
    </p>
    <p>Sheaf also opens, creates and converts Codebase, Docbase, Snug, Ultra and Babel files.</p>
  </description>
  <launchable type="desktop-id">Sheaf.desktop</launchable>
  <provides>
    <binary>sheaf</binary>
    <binary>sheaf-desktop</binary>
    <mediatype>application/x-jcf</mediatype>
  </provides>
  <content_rating type="oars-1.1"/>
  <releases>
    <release version="0.1.0" date="2026-12-20"/>
  </releases>
</component>
