deze commissie heeft later het voorstel over energie niet in de kamer gesteund .
de banken hebben deze zaken niet gesteund .
hij heeft meteen de voorstellen afgeschaft .
hun moeilijke lidstaten hebben gezegd dat zij de rechter hebben beschermd .
hij moet dit besluit over landbouw bespreken .
de leraren steunen vandaag het verslag dat die belangrijke regering steunt niet .
wij bespreken de belangrijke voorstellen niet .
voordat zij zijn oude probleem over landbouw niet in de kamer hebben voorgesteld , betaalt de boer de moeilijke gezant in de krant .
de minister heeft aangenomen dat deze voorzitter die hun commissie voorgesteld heeft deze verslagen bespreekt voordat zij die nieuwe lidstaat in de vergadering steunen .
voordat zij denken dat deze deskundigen nu hun lid steunen , moet die buitenlandse vakbond deze minister steunen .
deze commissie denkt dat wij vandaag deze belangrijke commissies gesteund hebben die nu deze plannen over onderwijs voorstellen .
als wij deze europese problemen afwijzen kunnen , steunt hij zijn voorstel .
later moeten wij zijn landbouwvoorstellen onderzoeken als de nieuwe commissie opnieuw de belangrijke bank heeft gesteund die het buitenlandse voorstel aannemen kan .
wij onderzoeken vandaag zijn afvalvoorstel .
hun commissie heeft zijn verslag over landbouw gesteund .
de commissie heeft die belangrijke klacht gesteund .
hun ministers die dat bedrijf voorstellen denken niet dat deze commissies niet zeggen dat de ernstige boeren zelf die burgers helpen moeten .
opnieuw zal zijn bank zijn nieuwe regelingen over zorg niet schrijven .
hij zal het voorstel over veiligheid aannemen .
zij zal zelf de nieuwe problemen steunen .
de belangrijke commissie bespreekt die sterke lening .
zodra hij hun ministers in het parlement uitnodigt , hebben deze rechters snel hun verdrag over energie gesteund .
die vissers hopen nu niet dat zij denken moeten dat hun buitenlandse commissie snel het probleem afwijst .
het europese lid onderzoekt deze vervoersvoorstellen .
deze commissies moeten hun eerste klimaatbegroting uitstellen .
de raad dient deze problemen in als wij de landbouwvraag in het parlement aanpakken .
hij neemt nu de energieverslagen niet aan .
wij nemen aan dat deze nieuwe raden dit verzoek goedkeuren .
hij zal snel de verzoeken niet aannemen die die nieuwe boer heeft goedgekeurd .
hun commissies nemen vandaag de voorstellen op .
de minister kan de nieuwe commissie die vandaag zijn boeren helpt in het parlement aannemen .
vandaag mogen wij het verzoek goedkeuren .
terwijl dat bedrijf zijn nieuwe besluiten steunen moet , hopen deze commissies dat wij vandaag die hervormingen in de kamer hebben besproken .
deze raden hebben zijn verzoek over afval niet aangenomen .
zij heeft die banken in het parlement geholpen .
deze goede tolken hebben het probleem over energie afgewezen .
wij moeten nu dit plan voorstellen .
de ministers hebben zijn nieuwe voorstellen over landbouw aangenomen .
voordat de regering de laatste kiezer gesteund heeft , heeft hij de omstreden plannen over handel voorgesteld die deze minister vandaag heeft gewijzigd .
zijn duidelijke kamer heeft de maatregel in de kamer aangepakt .
hun minister moet opnieuw zijn moeilijke plan over energie uitvoeren hoewel de goede bank de europese richtlijn over energie uitlegt .
later beschermen wij die leden niet als zijn regering de veiligheidsvoorstellen in het parlement opneemt .
zij wijst meteen de zaak af .
zij moeten de gezant in de stad opnemen voordat hij hun bedrijf niet in het parlement helpt .
zij nemen deze problemen aan .
het lid heeft dit voorstel gesteund voordat die leden de landbouwvoorstellen moeten indienen .
snel hebben de plaatselijke commissies die hun voorstel afschaffen de maatregel in het parlement gesteund .
zijn grote lid heeft de europese wetten afgewezen .
wij nemen de maatregelen die deze commissies hebben goedgekeurd niet aan omdat zijn sterke ministers de voorstellen over onderwijs aannemen moeten .
de deskundige zal die nieuwe onderzoeken in de stad bespreken zodra de boeren hebben gezegd dat de kiezers de begroting niet hebben goedgekeurd .
opnieuw zegt hij dat zij deze raad in het parlement moeten steunen .
als deze regeringen de leden niet zullen uitnodigen , denken wij dat hij zijn ernstige brief niet aannemen moet .
de vissers hebben geweten dat de nieuwe raad de nieuwe onderwijszaak in de vergadering aanpakken moet .
nu kan die belangrijke voorzitter hun commissie in het dorp aannemen .
terwijl hij meteen het probleem heeft gesteund , heeft die commissie het plan niet aangenomen .
deze minister heeft gezegd dat de belangrijke commissie zijn wet steunt als wij deze nieuwe verdragen moeten schrijven die de kiezers hebben gesteund .
omdat zijn nieuwe minister het voorstel heeft gesteund , leest deze commissie het verslag in het land .
wij hebben deze nieuwe voorstellen over landbouw niet in het parlement onderzocht .
zij mag dat voorstel in het land steunen .
deze burgers keuren de problemen goed .
