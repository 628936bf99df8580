# Every cell of JSOP 02.03 Tables 5 to 9. C is Core and F is Full; p, f and m are Positioned, Formed and Mobile.
# Cp+Ff is Core (Positioned) with Full (Formed*). The columns are readiness levels 3, 4 and 5.
Table 5:
  Barwon South West: [Cp, Cp Cf, Fp Cf Cf]
  Grampians:         [Cp, Cp Cf, Fp Cf Cf]
  Loddon Mallee:     [Cp, Cp Cf, Fp Cf Cf]
  Hume:              [Cp, Cp Cf, Fp Cf Cf Cf]
  North West Metro:  [Cp, Cp,    Fp]
  Eastern Metro:     [Cp, Cp Cf, Fp Cf]
  Southern Metro:    [Cp, Cp,    Fp]
  Gippsland:         [Cp, Cp Cf, Fp Cf Cf]
Table 6:
  Barwon South West: [Cp, Cp+Ff Cm, Fp Cm]
  Grampians:         [Cp, Cp+Ff,    Fp]
  Loddon Mallee:     [Cp, Cp+Ff,    Fp Cm]
  Hume:              [Cp, Cp+Ff Cm, Fp Cm]
  North West Metro:  [Cp, Cp+Ff,    Fp]
  Eastern Metro:     [Cp, Cp+Ff,    Fp]
  Southern Metro:    [Cp, Cp+Ff,    Fp]
  Gippsland:         [Cp, Cp+Ff Cm, Fp Cm]
Table 7:  # by the number of regions at the level
  1: [0, 0, 0]
  2: [0, 0, 1]
  3: [0, 1, 1]
  4: [1, 1, 2]
  5: [1, 2, 2]
  8: [1, 2, 2]
Table 8:
  Barwon South West: [Colac, Geelong, Heywood, Warrnambool]
  Grampians: [Ararat, Ballarat, Horsham]
  Loddon Mallee: [Bendigo, Gisborne, Mildura, Swan Hill]
  Hume: [Alexandra, Benalla, Corryong, Mansfield, Ovens, Seymour, Shepparton, Tallangatta, Wangaratta, Wodonga]
  North West Metro: [Sunshine]
  Eastern Metro: [Ferntree Gully, Woori Yallock]
  Southern Metro: [Dandenong]
  Gippsland: [Bairnsdale, Bendoc, Erica, Heyfield, Noojee, Orbost, Swifts Creek, Warragul]
Table 9:  # a seat that is only recommended is in brackets
  core:
    Control: incident-controller (deputy-incident-controller)
    Operations: operations aircraft-officer radio-operator
    Planning: planning resources management-support
    Intelligence: (intelligence) situation-and-analysis
    Public Information: public-information warnings-and-advice
    Logistics: logistics
  full:
    Control: incident-controller deputy-incident-controller safety-officer
    Operations: operations (deputy-operations) aircraft-officer radio-operator
    Planning: planning resources communications-planner management-support
    Intelligence: intelligence situation-and-analysis mapping modelling-and-predictions
    Public Information: public-information warnings-and-advice community-liaison media
    Logistics: logistics facilities supply
