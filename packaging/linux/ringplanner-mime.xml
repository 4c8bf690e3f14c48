<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-ringplan">
    <comment>Ring Planner network</comment>
    <sub-class-of type="application/json"/>
    <icon name="ringplanner"/>
    <glob pattern="*.ringplan"/>
  </mime-type>
</mime-info>
