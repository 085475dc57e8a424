<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-jcf">
    <comment>Folder with its history</comment>
    <acronym>JCF</acronym>
    <expanded-acronym>JSON Container Format</expanded-acronym>
    <sub-class-of type="application/zip"/>
    <glob pattern="*.jcf"/>
    <glob pattern="*.jcf.age" weight="60"/>
    <magic priority="70">
      <match type="string" offset="0" value="PK\003\004">
        <match type="string" offset="30" value="mimetypeapplication/x-jcf"/>
      </match>
    </magic>
  </mime-type>
  <mime-type type="application/x-snug">
    <comment>Snug archive</comment>
    <icon name="application-x-jcf"/>
    <glob pattern="*.snug"/>
  </mime-type>
  <mime-type type="application/x-ultra">
    <comment>Ultra directory listing</comment>
    <icon name="application-x-jcf"/>
    <glob pattern="*.ultra"/>
    <magic>
      <match type="string" offset="0" value="ULTRA_V1:"/>
    </magic>
  </mime-type>
  <mime-type type="application/x-babel">
    <comment>Babel text</comment>
    <icon name="application-x-jcf"/>
    <sub-class-of type="text/plain"/>
    <glob pattern="*.babel"/>
  </mime-type>
  <mime-type type="application/x-codebase+json">
    <comment>Source code bundle</comment>
    <icon name="application-x-jcf"/>
    <sub-class-of type="application/json"/>
    <glob pattern="*.codebase.json" weight="60"/>
  </mime-type>
  <mime-type type="application/x-docbase+json">
    <comment>Document bundle</comment>
    <icon name="application-x-jcf"/>
    <sub-class-of type="application/json"/>
    <glob pattern="*.docbase.json" weight="60"/>
  </mime-type>
</mime-info>
