graph [
  Network "Valley"
  node [ id 0 label "Aue" Longitude 12.7 Latitude 50.6 ]
  node [ id 1 label "Süd" Longitude 12.9 Latitude 50.4 ]
  node [ id 2 label "None" ]
  node [ id 3 label "None" ]
  edge [ source 0 target 1 LinkLabel "10G" km 31.5 ]
  edge [ source 1 target 0 ]
  edge [ source 1 target 2 ]
  edge [ source 2 target 3 ]
  edge [ source 3 target 3 ]
]
