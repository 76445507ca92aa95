/// Cities of the United States, with the rough population of each metropolitan area in millions.
module internal PlsNetDesign.Cities

open System

type City = { Code: string; Name: string; Lat: float; Lon: float; People: float }

let private city (code: string) (name: string) (lat: float) (lon: float) (people: float) : City = {
    Code = code
    Name = name
    Lat = lat
    Lon = lon
    People = people
}

let central: City[] = [|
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

let elsewhere: City[] = [|
    city "DFW" "Dallas" 32.78 -96.8 7.9
    city "NYC" "New York" 40.71 -74.01 19.5
    city "HOU" "Houston" 29.76 -95.37 7.3
    city "WAS" "Washington" 38.91 -77.04 6.3
    city "PHL" "Philadelphia" 39.95 -75.17 6.2
    city "BOS" "Boston" 42.36 -71.06 4.9
    city "MIA" "Miami" 25.76 -80.19 6.1
    city "TPA" "Tampa" 27.95 -82.46 3.3
    city "JAX" "Jacksonville" 30.33 -81.66 1.7
    city "RDU" "Raleigh" 35.78 -78.64 1.5
    city "RIC" "Richmond" 37.54 -77.44 1.3
    city "BUF" "Buffalo" 42.89 -78.88 1.2
    city "MSY" "New Orleans" 29.95 -90.07 1.2
    city "OKC" "Oklahoma City" 35.47 -97.52 1.5
    city "SAT" "San Antonio" 29.42 -98.49 2.7
    city "AUS" "Austin" 30.27 -97.74 2.4
    city "JAN" "Jackson" 32.3 -90.18 0.6
    city "ICT" "Wichita" 37.69 -97.34 0.6
    city "ALB" "Albany" 42.65 -73.76 0.9
    city "MDT" "Harrisburg" 40.27 -76.88 0.6
    city "SAV" "Savannah" 32.08 -81.09 0.4
    city "MOB" "Mobile" 30.69 -88.04 0.4
    city "SHV" "Shreveport" 32.53 -93.75 0.4
    city "CAE" "Columbia" 34.0 -81.03 0.8
    city "MCO" "Orlando" 28.54 -81.38 2.8
    city "DEN" "Denver" 39.74 -104.99 3.0
    city "LAX" "Los Angeles" 34.05 -118.24 12.9
    city "PHX" "Phoenix" 33.45 -112.07 5.0
    city "SFO" "San Francisco" 37.77 -122.42 4.6
    city "SEA" "Seattle" 47.61 -122.33 4.0
    city "PDX" "Portland" 45.52 -122.68 2.5
    city "SLC" "Salt Lake City" 40.76 -111.89 1.3
    city "LAS" "Las Vegas" 36.17 -115.14 2.3
    city "ABQ" "Albuquerque" 35.08 -106.65 0.9
    city "ELP" "El Paso" 31.76 -106.49 0.9
    city "BOI" "Boise" 43.62 -116.2 0.8
    city "SMF" "Sacramento" 38.58 -121.49 2.4
    city "SAN" "San Diego" 32.72 -117.16 3.3
    city "FAR" "Fargo" 46.88 -96.79 0.3
    city "AMA" "Amarillo" 35.22 -101.83 0.3
|]

/// The great circle, and an allowance for the roads.
let roadMiles (a: City) (b: City) : float =
    let radians (degrees: float) = degrees * Math.PI / 180.0
    let haversine (degrees: float) = sin (radians degrees / 2.0) ** 2.0

    let h =
        haversine (b.Lat - a.Lat) + cos (radians a.Lat) * cos (radians b.Lat) * haversine (b.Lon - a.Lon)

    max 1.0 (Math.Round(1.18 * 2.0 * 3958.8 * asin (sqrt h)))
