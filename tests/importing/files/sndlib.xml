<?xml version="1.0" encoding="ISO-8859-1"?>
<network xmlns="http://sndlib.zib.de/network" version="1.0">
 <networkStructure>
  <nodes coordinatesType="pixel">
   <node id="Aue"><coordinates><x>10.5</x><y>20</y></coordinates></node>
   <node id="Süd"><coordinates><x>30</x><y>40</y></coordinates></node>
  </nodes>
  <links>
   <link id="L1"><source>Aue</source><target>Süd</target></link>
   <link id="L2"><source>Aue</source><target>Süd</target></link>
  </links>
 </networkStructure>
 <demands><demand id="D"><source>Süd</source><target>Aue</target><demandValue> 4.0 </demandValue></demand></demands>
</network>
