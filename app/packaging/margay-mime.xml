<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-margay">
    <comment>Margay part</comment>
    <sub-class-of type="application/xml"/>
    <icon name="margay"/>
    <glob pattern="*.margay"/>
    <magic priority="60">
      <match type="string" offset="0:128" value="&lt;margay "/>
    </magic>
  </mime-type>
</mime-info>
