name: Western Australia
timezone: Australia/Perth
month_first: no
procedures: [strike-teams, incidents]
postcode_digit: 6
# The last two of each list are unconfirmed; the rest appear in DFES's procedure or its public feeds.
metropolitan_regions: [Metropolitan, Metropolitan North East, Metropolitan North Coastal,
                       Metropolitan South East, Metropolitan South Coastal]
country_regions: [Kimberley, Pilbara, Midwest Gascoyne, Goldfields Midlands, South West, Great Southern,
                  Lower South West, Upper Great Southern]
