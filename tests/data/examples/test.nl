wij moeten dit probleem aanpakken .
de leden kunnen vandaag de belangrijke resolutie over vervoer afwijzen .
de leden zullen morgen deze richtlijn over landbouw bespreken .
de burgers hebben dit plan aangepakt .
wij steunen deze richtlijn over landbouw .
de burgers kunnen het belangrijke verdrag aannemen .
wij weten dat de burgers de moeilijke begroting over landbouw uitstellen .
jullie hebben deze regeling over energie gewijzigd .
de boeren hebben deze richtlijn besproken .
jullie weten dat wij deze richtlijn over vervoer uitstellen .
wij steunen het plan over landbouw .
de leden pakken nu het moeilijke voorstel over landbouw aan .
zij nemen het verdrag aan .
wij hebben deze oude resolutie over onderwijs gewijzigd .
de burgers hopen dat de leden het nieuwe plan bespreken .
de leden kunnen deze begroting over onderwijs uitstellen .
de leden denken dat de boeren de moeilijke resolutie over landbouw aannemen .
wij kunnen dit plan over vervoer bespreken .
de leden bespreken het verslag .
jullie moeten nu dit voorstel over vervoer bespreken .
jullie wijzen dit plan af .
jullie kunnen morgen de richtlijn aannemen .
de boeren wijzen dit oude voorstel af .
zij moeten het voorstel over landbouw aannemen .
de boeren hopen dat de burgers het oude verslag over landbouw uitstellen .
de boeren keuren het voorstel over landbouw goed .
zij hebben het voorstel gewijzigd .
de boeren denken dat de boeren het oude verslag over onderwijs wijzigen .
zij moeten dit moeilijke probleem over landbouw uitstellen .
wij stellen de nieuwe begroting uit .
wij steunen dit oude voorstel over energie .
jullie hebben deze oude regeling over landbouw goedgekeurd .
de burgers weten dat jullie het verslag afwijzen .
zij wijzigen vandaag dit belangrijke verslag .
de ministers hebben deze belangrijke resolutie over landbouw afgewezen .
de burgers steunen het belangrijke plan .
wij hopen dat wij dit oude verdrag over onderwijs uitstellen .
de burgers hopen dat zij de begroting bespreken .
de leden moeten het verdrag afwijzen .
de boeren denken dat wij vandaag deze moeilijke begroting over vervoer aannemen .
jullie hebben het probleem uitgesteld .
zij hebben het moeilijke verslag goedgekeurd .
wij zullen vandaag dit nieuwe plan steunen .
de ministers kunnen dit voorstel over onderwijs goedkeuren .
wij weten dat jullie morgen deze begroting wijzigen .
de ministers hopen dat de ministers deze richtlijn goedkeuren .
de burgers hebben deze regeling over landbouw gesteund .
de burgers kunnen dit verslag goedkeuren .
de burgers zullen nu dit moeilijke verdrag over vervoer goedkeuren .
wij bespreken de oude richtlijn .
