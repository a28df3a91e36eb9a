<?xml version="1.0" encoding="UTF-8"?>
<schemalist>
  <schema id="org.rd6setup.RD6Setup.report" path="/org/rd6setup/RD6Setup/report/">
    <key name="technician" type="s">
      <default>''</default>
      <summary>The technician's name for commissioning reports</summary>
    </key>
  </schema>
</schemalist>
