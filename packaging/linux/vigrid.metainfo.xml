<?xml version="1.0" encoding="UTF-8"?>
<component type="desktop-application">
  <id>vigrid.desktop</id>
  <name>vigrid</name>
  <summary>A fast desktop editor for gvim users</summary>
  <metadata_license>MIT</metadata_license>
  <project_license>MIT</project_license>
  <description>
    <p>
      vigrid is a modal text editor with Vim's keys, commands and script language, in a window with
      menus, a toolbar, tabs and a command palette. It reads your vimrc.
    </p>
  </description>
  <launchable type="desktop-id">vigrid.desktop</launchable>
  <provides>
    <binary>vigrid</binary>
  </provides>
  <content_rating type="oars-1.1"/>
</component>
