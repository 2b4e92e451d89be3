de ministers zullen morgen dit verslag over energie steunen .
de ministers pakken morgen de belangrijke begroting aan .
zij moeten nu het nieuwe probleem bespreken .
jullie hopen dat de boeren dit verdrag afwijzen .
zij stellen het verslag uit .
de leden hebben deze moeilijke regeling over onderwijs goedgekeurd .
jullie zullen het voorstel afwijzen .
zij hopen dat wij de oude begroting over onderwijs aanpakken .
wij weten dat zij vandaag het verdrag uitstellen .
de ministers hopen dat de burgers morgen deze begroting over landbouw aannemen .
de ministers hebben de begroting over energie besproken .
wij moeten nu het nieuwe verdrag afwijzen .
de leden hebben de nieuwe regeling besproken .
zij pakken deze richtlijn over energie aan .
de burgers wijzigen het verdrag .
de boeren steunen nu deze regeling .
de boeren hebben deze moeilijke resolutie gesteund .
de leden weten dat wij de regeling goedkeuren .
jullie moeten het probleem over energie aannemen .
jullie hopen dat wij nu deze begroting over onderwijs bespreken .
de leden weten dat zij dit probleem goedkeuren .
de ministers denken dat wij het voorstel steunen .
jullie hopen dat de ministers deze regeling bespreken .
jullie stellen het verslag uit .
wij wijzigen het nieuwe verslag over vervoer .
wij hopen dat jullie dit probleem over energie uitstellen .
de leden zullen de oude wet steunen .
jullie denken dat zij dit moeilijke verdrag over landbouw bespreken .
de boeren moeten vandaag dit nieuwe voorstel steunen .
zij zullen het verdrag steunen .
jullie kunnen nu het probleem over energie wijzigen .
de burgers hebben deze wet gesteund .
de burgers keuren dit verdrag goed .
zij bespreken dit nieuwe verdrag over vervoer .
de leden stellen vandaag dit moeilijke verdrag uit .
zij hebben de begroting over vervoer aangepakt .
wij stellen de regeling over landbouw uit .
jullie hebben het probleem over onderwijs gesteund .
de ministers moeten het moeilijke probleem over onderwijs aannemen .
de boeren hopen dat jullie deze resolutie over vervoer afwijzen .
de burgers hopen dat de ministers dit verdrag aannemen .
zij wijzigen dit verdrag .
wij keuren deze richtlijn over vervoer goed .
zij wijzen het nieuwe probleem over landbouw af .
wij hebben het nieuwe plan over onderwijs gesteund .
de ministers denken dat de ministers dit belangrijke verdrag over vervoer aanpakken .
zij stellen de begroting uit .
de leden weten dat de boeren deze oude richtlijn over onderwijs aanpakken .
de boeren hebben de begroting goedgekeurd .
wij moeten vandaag het probleem goedkeuren .
wij zullen de nieuwe begroting over onderwijs uitstellen .
zij denken dat zij vandaag deze resolutie over vervoer uitstellen .
wij moeten het verdrag over energie aannemen .
de ministers kunnen morgen dit nieuwe voorstel steunen .
de boeren denken dat de ministers het nieuwe voorstel over energie uitstellen .
de leden weten dat zij deze richtlijn over vervoer uitstellen .
zij stellen deze resolutie uit .
zij hebben het moeilijke verdrag over energie gesteund .
wij weten dat jullie vandaag het moeilijke verslag over onderwijs afwijzen .
de leden hebben dit oude verslag over landbouw gesteund .
de boeren steunen dit verdrag .
de ministers hebben de begroting gesteund .
zij hebben deze nieuwe wet over onderwijs aangepakt .
de boeren denken dat de ministers deze oude wet over vervoer aannemen .
wij stellen vandaag de oude resolutie over energie uit .
zij hebben het voorstel afgewezen .
zij hopen dat jullie het belangrijke probleem steunen .
de boeren kunnen deze regeling aannemen .
de boeren weten dat de boeren het probleem over onderwijs aannemen .
de leden wijzen nu dit oude voorstel over vervoer af .
zij hebben dit oude voorstel over vervoer afgewezen .
de ministers hebben het belangrijke voorstel aangepakt .
zij wijzigen dit moeilijke verdrag over onderwijs .
zij hebben het nieuwe plan aangenomen .
jullie kunnen het oude plan wijzigen .
wij keuren de moeilijke wet over vervoer goed .
de ministers hopen dat de boeren morgen de oude regeling afwijzen .
jullie hebben deze richtlijn over landbouw gewijzigd .
de ministers weten dat zij de richtlijn wijzigen .
de leden weten dat wij het verdrag over energie goedkeuren .
wij hopen dat zij deze nieuwe resolutie over vervoer bespreken .
de ministers kunnen vandaag het plan steunen .
zij pakken dit verdrag over vervoer aan .
de burgers zullen morgen deze belangrijke wet over energie goedkeuren .
de ministers hopen dat zij dit verdrag over vervoer steunen .
de ministers kunnen dit probleem uitstellen .
jullie steunen de begroting .
de burgers hebben het moeilijke verslag besproken .
jullie denken dat jullie morgen deze moeilijke wet over landbouw uitstellen .
de ministers hebben deze moeilijke begroting afgewezen .
de ministers wijzen dit voorstel over energie af .
wij moeten het plan afwijzen .
de ministers zullen dit plan over onderwijs wijzigen .
de ministers moeten nu het plan over onderwijs wijzigen .
jullie weten dat zij deze regeling over onderwijs bespreken .
wij hebben het belangrijke plan over vervoer uitgesteld .
de leden weten dat zij de begroting aanpakken .
jullie hebben de oude wet gewijzigd .
wij moeten de nieuwe resolutie over vervoer aanpakken .
de burgers bespreken dit moeilijke plan over landbouw .
wij hebben het plan aangenomen .
jullie nemen dit probleem over landbouw aan .
de ministers weten dat zij deze nieuwe wet over energie wijzigen .
de burgers kunnen deze oude begroting over landbouw steunen .
de boeren keuren dit oude verdrag goed .
wij steunen het verdrag .
de boeren denken dat de leden deze moeilijke regeling aanpakken .
wij hebben de regeling over onderwijs aangepakt .
de leden hebben dit verdrag uitgesteld .
de ministers moeten dit nieuwe voorstel over onderwijs goedkeuren .
de leden hebben deze moeilijke begroting uitgesteld .
jullie denken dat de leden vandaag de wet over energie uitstellen .
de leden weten dat zij de resolutie aanpakken .
zij hopen dat zij vandaag dit voorstel over onderwijs afwijzen .
de burgers kunnen deze begroting over vervoer steunen .
de leden hebben dit belangrijke plan over landbouw besproken .
de leden kunnen morgen het verdrag over landbouw goedkeuren .
jullie hopen dat jullie dit oude verslag bespreken .
de leden pakken de nieuwe resolutie over landbouw aan .
de boeren hebben de wet over energie aangenomen .
zij hebben dit verdrag uitgesteld .
de ministers hebben dit oude voorstel over landbouw afgewezen .
wij weten dat wij de begroting over energie afwijzen .
zij stellen vandaag dit oude verdrag over landbouw uit .
zij denken dat de boeren deze resolutie over landbouw uitstellen .
de leden kunnen het oude plan wijzigen .
de burgers zullen het nieuwe verslag over energie aanpakken .
zij weten dat wij dit belangrijke verdrag goedkeuren .
de burgers denken dat jullie vandaag het plan bespreken .
de leden hebben dit verslag aangenomen .
zij denken dat de boeren vandaag het verdrag over energie goedkeuren .
wij zullen dit oude probleem goedkeuren .
de leden hebben dit verslag over onderwijs besproken .
zij moeten deze wet wijzigen .
zij hebben deze belangrijke regeling gesteund .
jullie hopen dat wij de moeilijke wet over energie wijzigen .
jullie hebben de nieuwe resolutie besproken .
wij zullen dit belangrijke verslag uitstellen .
de leden wijzigen het moeilijke probleem over vervoer .
zij hebben het nieuwe plan over energie aangepakt .
wij stellen dit oude verslag over vervoer uit .
wij kunnen deze belangrijke regeling over onderwijs wijzigen .
de boeren weten dat zij het belangrijke verslag bespreken .
jullie stellen vandaag het nieuwe verdrag over vervoer uit .
wij denken dat zij het belangrijke voorstel over landbouw wijzigen .
de ministers moeten deze moeilijke wet wijzigen .
de boeren denken dat de burgers deze begroting over landbouw wijzigen .
jullie hebben het oude voorstel over energie afgewezen .
zij bespreken het oude probleem over vervoer .
de boeren hebben deze nieuwe richtlijn besproken .
wij nemen dit belangrijke verslag over onderwijs aan .
de burgers kunnen de moeilijke richtlijn over landbouw bespreken .
de leden hopen dat de leden deze nieuwe regeling steunen .
jullie weten dat de leden vandaag deze begroting wijzigen .
zij pakken nu dit verdrag over vervoer aan .
de burgers hebben dit verdrag over vervoer aangepakt .
de burgers nemen nu deze nieuwe resolutie aan .
zij hebben het probleem besproken .
wij kunnen het nieuwe probleem wijzigen .
zij hebben het voorstel besproken .
de burgers zullen dit verslag over energie afwijzen .
de boeren pakken dit nieuwe voorstel aan .
jullie kunnen dit plan wijzigen .
zij hebben dit moeilijke verslag gewijzigd .
jullie denken dat de leden dit oude plan over onderwijs uitstellen .
de boeren hebben het oude plan over onderwijs goedgekeurd .
de leden hebben dit nieuwe verdrag over energie besproken .
zij wijzen vandaag deze wet af .
de leden wijzigen de wet .
de burgers weten dat jullie deze wet uitstellen .
de leden weten dat de boeren morgen deze begroting steunen .
de leden moeten het verslag aannemen .
jullie hebben dit plan over landbouw besproken .
zij wijzigen het verdrag over energie .
zij hebben dit nieuwe verdrag over onderwijs gewijzigd .
wij denken dat zij dit belangrijke verslag goedkeuren .
jullie hebben de nieuwe resolutie gesteund .
jullie denken dat jullie deze wet over landbouw aanpakken .
de ministers kunnen deze begroting over vervoer goedkeuren .
wij kunnen dit belangrijke plan goedkeuren .
de ministers hebben dit plan besproken .
de boeren keuren dit probleem over onderwijs goed .
jullie hopen dat wij vandaag de richtlijn aannemen .
zij moeten de oude wet over vervoer goedkeuren .
wij hopen dat de leden vandaag dit verdrag bespreken .
zij stellen dit verdrag uit .
zij bespreken deze regeling .
de ministers zullen vandaag het moeilijke plan over onderwijs goedkeuren .
de boeren weten dat zij dit nieuwe plan uitstellen .
de boeren hebben de moeilijke regeling besproken .
wij zullen vandaag dit belangrijke voorstel over onderwijs steunen .
de leden weten dat de burgers deze begroting wijzigen .
de boeren hebben deze regeling over vervoer afgewezen .
zij denken dat de burgers de begroting over landbouw aannemen .
wij wijzen vandaag het nieuwe plan over onderwijs af .
jullie hebben dit oude verslag over energie afgewezen .
de burgers hebben het verslag over landbouw besproken .
de ministers weten dat de leden deze regeling over onderwijs afwijzen .
de leden hebben deze belangrijke begroting afgewezen .
de leden hebben deze belangrijke wet aangepakt .
de ministers wijzigen het nieuwe verslag .
jullie weten dat de burgers morgen het moeilijke plan wijzigen .
de burgers denken dat wij de begroting over vervoer aannemen .
de leden bespreken het verdrag .
de ministers moeten nu de oude richtlijn over vervoer aanpakken .
de boeren hebben het plan over vervoer besproken .
de boeren moeten morgen de richtlijn steunen .
jullie hebben dit verslag over energie gesteund .
de boeren steunen de richtlijn over landbouw .
de boeren hebben het belangrijke probleem over energie uitgesteld .
de ministers kunnen het probleem steunen .
de ministers kunnen morgen het probleem over onderwijs goedkeuren .
de ministers hebben dit verdrag over energie besproken .
jullie moeten vandaag het plan over onderwijs steunen .
zij hopen dat de boeren vandaag de wet aanpakken .
de burgers kunnen deze begroting over vervoer goedkeuren .
de leden hebben de richtlijn over vervoer uitgesteld .
de burgers hebben dit oude plan over onderwijs afgewezen .
jullie hebben dit verdrag uitgesteld .
de boeren zullen morgen dit verslag afwijzen .
de burgers weten dat zij deze nieuwe regeling over vervoer goedkeuren .
zij kunnen de nieuwe begroting over onderwijs steunen .
de burgers nemen de regeling over energie aan .
de leden keuren deze oude regeling over landbouw goed .
de leden denken dat wij het oude plan afwijzen .
de leden hebben het verslag over onderwijs uitgesteld .
zij nemen morgen de wet aan .
de burgers kunnen deze nieuwe resolutie goedkeuren .
jullie nemen morgen het nieuwe probleem aan .
de burgers denken dat de burgers het verdrag over landbouw goedkeuren .
de burgers wijzen deze belangrijke begroting over onderwijs af .
de leden weten dat de leden dit belangrijke plan over energie aannemen .
de boeren weten dat wij vandaag dit verdrag over vervoer afwijzen .
zij weten dat de ministers de resolutie bespreken .
zij nemen deze richtlijn aan .
zij moeten morgen dit plan uitstellen .
de boeren weten dat jullie vandaag de belangrijke begroting over onderwijs afwijzen .
de ministers bespreken het voorstel .
zij steunen de oude richtlijn over onderwijs .
de leden kunnen morgen het moeilijke verslag aannemen .
de leden kunnen vandaag deze begroting over vervoer aanpakken .
wij hebben de wet over onderwijs aangenomen .
de boeren denken dat zij het moeilijke verdrag wijzigen .
zij hebben dit voorstel over energie uitgesteld .
de ministers denken dat de ministers de belangrijke resolutie steunen .
wij kunnen het verslag over energie aanpakken .
jullie bespreken morgen deze belangrijke begroting over energie .
wij hebben deze begroting afgewezen .
de leden hopen dat de burgers de wet goedkeuren .
de leden pakken het voorstel over vervoer aan .
de ministers zullen de belangrijke begroting over onderwijs uitstellen .
jullie pakken het oude plan over landbouw aan .
de burgers keuren het nieuwe probleem goed .
jullie hebben deze nieuwe regeling over landbouw aangenomen .
jullie wijzen de oude richtlijn af .
wij kunnen vandaag deze begroting aannemen .
de ministers kunnen deze richtlijn over vervoer aannemen .
wij hebben dit plan gewijzigd .
jullie moeten morgen dit nieuwe plan over landbouw afwijzen .
jullie weten dat zij deze richtlijn bespreken .
jullie hebben dit voorstel over landbouw goedgekeurd .
zij bespreken de wet .
de leden moeten dit probleem over vervoer afwijzen .
jullie hopen dat wij vandaag het belangrijke verslag over onderwijs steunen .
zij weten dat de boeren morgen de wet over onderwijs steunen .
jullie hopen dat de ministers nu het oude verslag over landbouw bespreken .
jullie denken dat wij nu de belangrijke resolutie over onderwijs afwijzen .
zij weten dat de leden de begroting wijzigen .
de ministers hopen dat zij het nieuwe verdrag over landbouw aanpakken .
de burgers nemen het oude verdrag aan .
de leden wijzigen het nieuwe verdrag .
de ministers wijzigen nu dit verslag over onderwijs .
de burgers hebben deze moeilijke begroting gesteund .
zij weten dat de boeren deze resolutie over landbouw afwijzen .
de burgers wijzen het nieuwe verslag af .
de burgers wijzen deze nieuwe resolutie af .
de burgers kunnen dit oude probleem over energie wijzigen .
de boeren weten dat jullie vandaag de richtlijn afwijzen .
de boeren weten dat zij het moeilijke voorstel over onderwijs wijzigen .
zij keuren nu dit nieuwe probleem goed .
zij kunnen deze belangrijke resolutie over vervoer steunen .
wij hebben dit plan uitgesteld .
de boeren pakken deze belangrijke richtlijn over energie aan .
wij weten dat de burgers de wet over onderwijs aannemen .
de leden hebben de regeling over energie gewijzigd .
jullie wijzen de regeling over onderwijs af .
de leden hebben deze belangrijke begroting besproken .
de burgers hebben dit oude voorstel over landbouw gewijzigd .
de burgers denken dat zij de belangrijke wet aanpakken .
wij hebben dit verdrag aangepakt .
de ministers hebben de regeling afgewezen .
de leden weten dat de burgers deze wet wijzigen .
jullie zullen dit belangrijke plan steunen .
de burgers nemen deze belangrijke richtlijn over landbouw aan .
zij moeten het voorstel over energie uitstellen .
de boeren hebben het belangrijke verslag goedgekeurd .
wij pakken het nieuwe plan over energie aan .
zij wijzen dit voorstel over energie af .
de boeren moeten vandaag deze wet bespreken .
de boeren kunnen het plan aanpakken .
zij moeten nu dit probleem over onderwijs afwijzen .
wij weten dat zij vandaag dit plan aannemen .
de ministers weten dat de leden nu de nieuwe wet over landbouw steunen .
jullie moeten dit oude voorstel afwijzen .
wij stellen nu deze moeilijke resolutie uit .
de boeren denken dat de burgers dit plan aannemen .
de burgers hebben de moeilijke begroting over vervoer goedgekeurd .
jullie hebben het plan over onderwijs goedgekeurd .
zij steunen de belangrijke regeling over vervoer .
de boeren hebben dit moeilijke voorstel over landbouw goedgekeurd .
de leden hebben de belangrijke begroting aangenomen .
zij stellen deze wet uit .
de burgers kunnen het verslag over landbouw aanpakken .
de leden nemen dit plan aan .
de boeren moeten dit oude plan steunen .
de boeren stellen morgen het verslag uit .
jullie steunen de belangrijke begroting over vervoer .
zij zullen deze belangrijke begroting aannemen .
wij hebben deze wet over landbouw gesteund .
jullie hopen dat zij het plan over landbouw aannemen .
zij hebben de moeilijke richtlijn besproken .
zij hebben deze belangrijke begroting uitgesteld .
zij kunnen vandaag de moeilijke regeling over vervoer wijzigen .
zij zullen het oude voorstel afwijzen .
de leden hebben de regeling goedgekeurd .
zij weten dat de burgers het belangrijke probleem afwijzen .
de leden denken dat zij morgen het oude probleem wijzigen .
jullie hebben deze richtlijn over vervoer uitgesteld .
jullie weten dat jullie vandaag dit probleem aannemen .
de boeren moeten de oude begroting over onderwijs wijzigen .
de boeren pakken nu het plan aan .
de boeren moeten vandaag deze oude wet over vervoer goedkeuren .
wij moeten de begroting over energie aanpakken .
de ministers hebben de richtlijn over onderwijs afgewezen .
de ministers hebben dit belangrijke plan aangepakt .
de burgers zullen nu de moeilijke begroting over energie steunen .
de burgers hebben dit verdrag over energie aangenomen .
de burgers hebben de moeilijke wet besproken .
de ministers bespreken nu het plan over vervoer .
de boeren pakken vandaag deze nieuwe begroting over energie aan .
de burgers keuren deze moeilijke begroting over vervoer goed .
de ministers pakken het oude voorstel aan .
wij hebben de belangrijke wet over landbouw aangepakt .
zij hebben dit voorstel aangenomen .
jullie weten dat de leden het verslag wijzigen .
wij denken dat de boeren dit oude plan uitstellen .
wij hebben het oude verslag over energie goedgekeurd .
de burgers keuren de regeling goed .
zij weten dat de leden vandaag de oude begroting over onderwijs steunen .
de burgers weten dat de ministers dit plan over energie uitstellen .
de ministers hopen dat zij het oude verslag over vervoer aanpakken .
de boeren kunnen morgen deze nieuwe richtlijn wijzigen .
jullie hebben het belangrijke probleem gewijzigd .
wij bespreken deze nieuwe resolutie over onderwijs .
de ministers kunnen deze resolutie aannemen .
jullie stellen vandaag het verdrag over vervoer uit .
jullie keuren dit moeilijke verdrag over energie goed .
de burgers hebben dit verslag over landbouw afgewezen .
wij hebben het voorstel besproken .
de boeren weten dat jullie deze resolutie uitstellen .
de ministers hebben de moeilijke begroting gesteund .
de boeren hebben het belangrijke verdrag aangenomen .
de boeren hopen dat de boeren de resolutie over energie aanpakken .
de ministers denken dat de burgers het verslag over landbouw uitstellen .
de leden hebben het plan over onderwijs aangepakt .
zij denken dat de leden nu deze wet over vervoer bespreken .
zij hebben de wet over vervoer uitgesteld .
zij kunnen deze begroting over onderwijs steunen .
de leden hebben het verslag over landbouw afgewezen .
de ministers hebben dit moeilijke verslag over energie gesteund .
zij hopen dat wij deze begroting over landbouw aannemen .
jullie hebben de regeling over onderwijs gewijzigd .
wij hebben deze begroting aangenomen .
de ministers moeten dit nieuwe voorstel wijzigen .
jullie keuren de richtlijn over onderwijs goed .
de leden moeten de oude wet over landbouw afwijzen .
de leden hebben het nieuwe verdrag over vervoer gesteund .
jullie hopen dat de leden morgen deze oude regeling afwijzen .
de boeren wijzen dit nieuwe voorstel af .
jullie wijzigen deze richtlijn over onderwijs .
de burgers pakken dit verslag aan .
de boeren keuren morgen de nieuwe begroting over energie goed .
zij denken dat zij de belangrijke begroting over vervoer uitstellen .
de ministers weten dat de ministers morgen dit verslag over landbouw goedkeuren .
de ministers zullen dit belangrijke plan over energie uitstellen .
wij hopen dat de ministers dit oude voorstel over onderwijs wijzigen .
jullie denken dat wij deze richtlijn wijzigen .
zij denken dat zij de begroting wijzigen .
jullie kunnen nu deze richtlijn aannemen .
de burgers hebben de richtlijn over energie besproken .
jullie hopen dat de burgers dit plan over onderwijs aannemen .
de burgers wijzen de resolutie over energie af .
de boeren hopen dat de boeren dit belangrijke probleem over energie aanpakken .
de burgers hebben dit probleem over energie gewijzigd .
de leden hebben dit belangrijke verslag over vervoer aangenomen .
de ministers weten dat zij het plan aannemen .
wij hebben het voorstel over onderwijs afgewezen .
de ministers hebben de resolutie goedgekeurd .
de ministers kunnen nu het oude verslag goedkeuren .
jullie wijzigen het probleem over vervoer .
