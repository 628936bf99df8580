# Which fire weather districts each emergency management region overlaps, and by how much.
# Not an official table: it is derived from ABS 2021 council outlines and CFA's 2012 district
# outlines, taking the regions to be the government regions. A site may keep its own copy.
timezone: Australia/Melbourne

districts:  # with the number in the Bureau's area codes
  Mallee: 1
  Wimmera: 2
  Northern Country: 3
  North East: 4
  East Gippsland: 5
  West and South Gippsland: 6
  Central: 7
  North Central: 8
  South West: 9

regions:
  Barwon South West:
    - district: South West
      percent: 90
      councils: [Colac Otway, Corangamite, Glenelg, Moyne, Southern Grampians, Warrnambool]
    - district: Central
      percent: 10
      councils: [Greater Geelong, Queenscliffe, Surf Coast]
  Grampians:
    - district: Wimmera
      percent: 62
      councils: [Hindmarsh, Horsham, Northern Grampians, West Wimmera, Yarriambiack (48%)]
    - district: South West
      percent: 16
      councils: [Ararat, Pyrenees]
    - district: Central
      percent: 14
      councils: [Ballarat, Golden Plains, Hepburn, Moorabool]
    - district: Mallee
      percent: 8
      councils: [Yarriambiack (52%)]
  Loddon Mallee:
    - district: Mallee
      percent: 68
      councils: [Buloke, Gannawarra, Mildura, Swan Hill]
    - district: Northern Country
      percent: 24
      councils: [Campaspe, Greater Bendigo, Loddon]
    - district: North Central
      percent: 5
      councils: [Central Goldfields, Mount Alexander]
    - district: Central
      percent: 3
      councils: [Macedon Ranges]
  Hume:
    - district: North East
      percent: 59
      councils: [Alpine, Benalla, Indigo, Mansfield, Towong, Wangaratta, Wodonga]
    - district: Northern Country
      percent: 24
      councils: [Greater Shepparton, Moira, Strathbogie]
    - district: North Central
      percent: 17
      councils: [Mitchell, Murrindindi]
  North West Metro:
    - district: Central
      percent: 100
      councils: [Banyule, Brimbank, Darebin, Hobsons Bay, Hume, Maribyrnong, Melbourne, Melton, Moonee Valley, Merri-bek, Nillumbik, Whittlesea, Wyndham, Yarra]
  Eastern Metro:
    - district: Central
      percent: 100
      councils: [Boroondara, Knox, Manningham, Maroondah, Monash, Whitehorse, Yarra Ranges]
  Southern Metro:
    - district: Central
      percent: 99
      councils: [Bayside, Cardinia, Casey, Frankston, Glen Eira, Greater Dandenong, Kingston, Mornington Peninsula, Port Phillip, Stonnington]
  Gippsland:
    - district: East Gippsland
      percent: 51
      councils: [East Gippsland]
    - district: West and South Gippsland
      percent: 47
      councils: [Baw Baw, Latrobe, South Gippsland, Wellington]
    - district: Central
      percent: 2
      councils: [Bass Coast]
