"""The papers that the methods are credited to."""

KOVAL = "Koval (2012)"
FEDAK = "Fedak, Fedoriv and Koval (2023)"
BALABANOV = "Balabanov and Zinatullina (2017)"
SKAKALSKA = "Skakalska (2013)"
BRYLKIN = "Brylkin, Blokh and Vymyatnin"
OWN = "welly-petro"
STANDARD = "industry standard"
