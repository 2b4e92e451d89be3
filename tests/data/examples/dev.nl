de leden hopen dat wij dit nieuwe plan goedkeuren .
jullie wijzen dit oude verdrag over vervoer af .
de boeren hebben de regeling over vervoer gesteund .
jullie keuren dit verslag goed .
de ministers moeten dit belangrijke verslag over energie wijzigen .
de burgers hopen dat zij het nieuwe voorstel uitstellen .
de boeren hebben het belangrijke voorstel over vervoer gesteund .
de burgers moeten dit moeilijke verdrag over landbouw uitstellen .
de boeren hebben deze begroting over energie aangepakt .
de boeren hebben het moeilijke verslag aangepakt .
de leden hebben de belangrijke begroting aangepakt .
jullie hebben deze resolutie over landbouw gewijzigd .
zij hopen dat jullie nu het verdrag steunen .
wij zullen vandaag het verslag aannemen .
de boeren denken dat de leden de nieuwe wet over energie wijzigen .
zij nemen dit belangrijke voorstel over onderwijs aan .
de boeren bespreken dit voorstel .
de burgers hebben het voorstel over landbouw besproken .
zij steunen morgen dit nieuwe voorstel over onderwijs .
zij weten dat jullie het verdrag over onderwijs goedkeuren .
de leden bespreken de belangrijke regeling .
de boeren steunen vandaag deze moeilijke begroting .
de leden stellen dit verslag uit .
wij hebben de regeling aangenomen .
zij bespreken deze oude richtlijn .
zij denken dat de leden morgen deze belangrijke resolutie uitstellen .
zij pakken het probleem aan .
de burgers hebben deze oude regeling besproken .
de burgers kunnen de belangrijke regeling over landbouw goedkeuren .
zij hebben deze nieuwe richtlijn over energie goedgekeurd .
wij keuren deze regeling over onderwijs goed .
zij hebben dit plan over vervoer besproken .
wij zullen vandaag dit nieuwe voorstel over energie afwijzen .
de boeren stellen het probleem uit .
jullie keuren het probleem over vervoer goed .
de leden wijzigen nu deze belangrijke regeling .
de boeren bespreken morgen de richtlijn .
jullie keuren deze richtlijn goed .
jullie weten dat wij de nieuwe resolutie uitstellen .
jullie hopen dat wij deze richtlijn over energie goedkeuren .
de ministers steunen dit plan over landbouw .
jullie stellen het probleem over energie uit .
zij denken dat wij de oude resolutie over onderwijs bespreken .
wij hebben de nieuwe regeling afgewezen .
de boeren keuren het belangrijke probleem over energie goed .
de boeren pakken dit voorstel aan .
jullie hebben deze regeling besproken .
de leden keuren de oude regeling goed .
de boeren keuren de nieuwe richtlijn goed .
de burgers pakken het oude verslag aan .
