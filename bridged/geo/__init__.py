"""Geography: distances, the NAVAREAs, the NAVTEX stations and the track of a route."""
