/// Cities of the central United States, with the rough population of each metropolitan area in millions.
module internal PlsNetDesign.Cities

type City = { Code: string; Name: string; Lat: float; Lon: float; People: float }

let private city (code: string) (name: string) (lat: float) (lon: float) (people: float) : City = {
    Code = code
    Name = name
    Lat = lat
    Lon = lon
    People = people
}

let all: City[] = [|
    city "CHI" "Chicago" 41.85 -87.65 9.4
    city "IND" "Indianapolis" 39.77 -86.16 2.1
    city "CMH" "Columbus" 39.96 -83.0 2.2
    city "DTW" "Detroit" 42.33 -83.05 4.3
    city "CLE" "Cleveland" 41.5 -81.7 2.1
    city "CVG" "Cincinnati" 39.13 -84.51 2.3
    city "STL" "St. Louis" 38.63 -90.2 2.8
    city "MCI" "Kansas City" 39.1 -94.58 2.2
    city "MSP" "Minneapolis" 44.98 -93.26 3.7
    city "MKE" "Milwaukee" 43.04 -87.91 1.6
    city "SDF" "Louisville" 38.25 -85.76 1.3
    city "BNA" "Nashville" 36.17 -86.78 2.1
    city "MEM" "Memphis" 35.15 -90.05 1.3
    city "ATL" "Atlanta" 33.75 -84.39 6.3
    city "CLT" "Charlotte" 35.23 -80.84 2.8
    city "PIT" "Pittsburgh" 40.44 -80.0 2.4
    city "DSM" "Des Moines" 41.6 -93.61 0.7
    city "OMA" "Omaha" 41.26 -95.94 1.0
    city "BHM" "Birmingham" 33.52 -86.8 1.1
    city "TYS" "Knoxville" 35.96 -83.92 0.9
    city "LIT" "Little Rock" 34.75 -92.29 0.8
    city "GRR" "Grand Rapids" 42.96 -85.67 1.1
    city "SGF" "Springfield" 37.22 -93.3 0.5
    city "CRW" "Charleston" 38.35 -81.63 0.2
    city "TUL" "Tulsa" 36.15 -95.99 1.0
|]
