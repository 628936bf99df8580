# The demo. Every figure is invented and every person is fictional. Days count from today.
site: Sample ICC
officer: Alex Sample
regional_controller: Robin Sample
state_controller: Morgan Sample

fbi:
  Mallee: [44, 88, 36, 21]
  Wimmera: [38, 124, 31, 18]
  Northern Country: [46, 112, 42, 26]
  North East: [52, 94, 67, 33]
  East Gippsland: [19, 54, 34]
  West and South Gippsland: [22, 68, 27, 14]
  Central: [31, 78, 24, 15]
  North Central: [37, 104, 38, 22]
  South West: [28, 96, 19, 11]

other:
  - {day: 1, place: Northern Country, total_fire_ban: yes, wind_change: South-westerly change from 18:00}
  - {day: 1, place: North East, total_fire_ban: yes, going_fires: One uncontained in steep country}
  - {day: 1, place: Wimmera, total_fire_ban: yes, harvest: Still under way}
  - {day: 2, place: East Gippsland, gust_kmh: 105}

# Hume and the state's Mobile IMTs are left for the visitor to decide. Too few people live near Swan Hill
# for a Formed team, which is the shortfall to resolve.
decided:
  - day: 0
    regions: [Grampians, Loddon Mallee, Hume]
  - day: 1
    regions: [Barwon South West, Grampians, Loddon Mallee, North West Metro, Eastern Metro, Southern Metro, Gippsland]
    centres: {Loddon Mallee: [Bendigo, Gisborne, Swan Hill]}
