<?xml version="1.0" encoding="UTF-8"?>
<schemalist>
  <schema id="org.rd6setup.RD6Setup" path="/org/rd6setup/RD6Setup/">
    <key name="port" type="s">
      <default>''</default>
      <summary>The serial port that was chosen last</summary>
    </key>
    <key name="model" type="s">
      <default>'rd6'</default>
      <summary>The type of unit that was chosen last</summary>
    </key>
    <key name="protocol" type="s">
      <default>'modbus'</default>
      <summary>The protocol on the line</summary>
    </key>
    <key name="gsd-file" type="s">
      <default>''</default>
      <summary>The GSD file of that unit on Profibus; empty if there is none</summary>
    </key>
    <key name="gsd-module" type="s">
      <default>''</default>
      <summary>The module of that GSD file; empty for the first that fits</summary>
    </key>
    <key name="baud" type="u">
      <default>9600</default>
      <summary>Baud rate</summary>
    </key>
    <key name="parity" type="s">
      <choices>
        <choice value="none"/>
        <choice value="even"/>
        <choice value="odd"/>
      </choices>
      <default>'even'</default>
      <summary>Parity</summary>
    </key>
    <key name="stop-bits" type="u">
      <range min="1" max="2"/>
      <default>1</default>
      <summary>Stop bits</summary>
    </key>
    <key name="node" type="u">
      <range min="0" max="247"/>
      <default>1</default>
      <summary>The unit's node address</summary>
    </key>
    <key name="timeout-ms" type="u">
      <range min="10" max="10000"/>
      <default>200</default>
      <summary>How long to wait for a reply, in milliseconds</summary>
    </key>
    <key name="interval-ms" type="u">
      <range min="0" max="60000"/>
      <default>0</default>
      <summary>The time from one reading to the next, in milliseconds; 0 for as fast as possible</summary>
    </key>
    <key name="display-unit" type="s">
      <choices>
        <choice value="pulses"/>
        <choice value="mm"/>
        <choice value="inch"/>
        <choice value="degree"/>
      </choices>
      <default>'pulses'</default>
      <summary>The unit of travel-per-turn</summary>
    </key>
    <key name="travel-per-turn" type="d">
      <default>0.0</default>
      <summary>The travel for one turn of the shaft that release 1.0 used for all axes</summary>
    </key>
    <key name="travel-per-turn-offered" type="b">
      <default>false</default>
      <summary>Whether the user has said if travel-per-turn belongs to an axis</summary>
    </key>
    <key name="language" type="s">
      <default>''</default>
      <summary>The language of the window; empty to use the language of the system</summary>
    </key>
    <key name="last-folder" type="s">
      <default>''</default>
      <summary>The folder in which a file was last opened or saved</summary>
    </key>
    <key name="last-machine" type="s">
      <default>''</default>
      <summary>The machine file that was last open</summary>
    </key>
    <key name="window-size" type="(ii)">
      <default>(1240, 690)</default>
      <summary>The window's width and height</summary>
    </key>
    <key name="window-maximized" type="b">
      <default>false</default>
      <summary>Whether the window is maximized</summary>
    </key>
  </schema>
</schemalist>
