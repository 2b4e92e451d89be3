"""The sample's words. Each list starts with its commonest, and `a/b` is a word with two translations."""

from typing import NamedTuple


class Noun(NamedTuple):
    article: str
    singular: str
    plural: str
    english: str
    english_plural: str


class Verb(NamedTuple):
    particle: str  # it stands apart from a finite verb in a main clause
    infinitive: str
    singular: str
    participle: str
    english: str
    english_singular: str
    english_participle: str


def _rows(text: str) -> list[list[str]]:
    """Rows end in a comma. A cell has `_` for a space, and is `-` if it is empty."""
    return [[cell.strip("-").replace("_", " ") for cell in row.split()] for row in text.split(",")]


def _nouns(text: str) -> list[Noun]:
    return [Noun(*row) for row in _rows(text)]


def _verbs(text: str) -> list[Verb]:
    return [Verb(*row) for row in _rows(text)]


# `raad`, `kamer` and `bank` are each in two lists, with another meaning in each.
PEOPLE = _nouns("""
    de commissie commissies commission/committee commissions/committees, de minister ministers minister ministers,
    de raad raden council councils, het lid leden member members, de regering regeringen government governments,
    de boer boeren farmer farmers, de burger burgers citizen citizens, de bank banken bank banks,
    het bedrijf bedrijven company/firm companies/firms, de kamer kamers chamber chambers,
    de voorzitter voorzitters president/chairman presidents/chairmen, de rechter rechters judge judges,
    de werknemer werknemers worker/employee workers/employees, de arts artsen doctor doctors,
    de leraar leraren teacher teachers, de visser vissers fisherman fishermen, de kiezer kiezers voter voters,
    de vakbond vakbonden trade_union trade_unions, de lidstaat lidstaten member_state member_states,
    de deskundige deskundigen expert experts, de burgemeester burgemeesters mayor mayors,
    de advocaat advocaten lawyer lawyers, de tolk tolken interpreter interpreters, de gezant gezanten envoy envoys""")
THINGS = _nouns("""
    het voorstel voorstellen proposal proposals, het probleem problemen problem problems, het plan plannen plan plans,
    het verslag verslagen report reports, de wet wetten law/act laws/acts, de zaak zaken case/matter cases/matters,
    de begroting begrotingen budget budgets, de vraag vragen question/demand questions/demands,
    de maatregel maatregelen measure measures, het besluit besluiten decision decisions,
    de richtlijn richtlijnen directive directives, het verdrag verdragen treaty treaties,
    de raad raadgevingen advice recommendations, de regeling regelingen scheme/arrangement schemes/arrangements,
    het verzoek verzoeken request requests, de klacht klachten complaint complaints, de brief brieven letter letters,
    het onderzoek onderzoeken inquiry/study inquiries/studies, de belasting belastingen tax taxes,
    de lening leningen loan loans, het verbod verboden ban bans, de hervorming hervormingen reform reforms,
    de vergunning vergunningen permit/licence permits/licences, het ontwerp ontwerpen draft drafts,
    de boete boetes fine fines, het bezwaar bezwaren objection objections, de raming ramingen estimate estimates""")
PLACES = _nouns("""
    het parlement - parliament -, de stad - city/town -, de vergadering - meeting -, de kamer - room -,
    het land - country -, de krant - newspaper -, de haven - port/harbour -, het dorp - village -,
    de bank - bank -, de fabriek - factory -, de rechtbank - court -, het ziekenhuis - hospital -""")
# A topic, its form as the first part of a compound, and its English.
TOPICS = _rows("""
    landbouw landbouw farming/agriculture, energie energie energy, onderwijs onderwijs education,
    vervoer vervoers transport, handel handels trade, veiligheid veiligheids safety/security, klimaat klimaat climate,
    visserij visserij fisheries, zorg zorg health_care, water water water, afval afval waste, asiel asiel asylum""")
ADJECTIVES = _rows("""
    nieuwe new, belangrijke important/major, grote big/large, oude old, moeilijke difficult, europese european,
    kleine small, goede good, laatste last/latest, eerste first, sterke strong, duidelijke clear, strenge strict,
    plaatselijke local, buitenlandse foreign, ernstige serious, voorzichtige cautious, omstreden controversial""")
TIMES = _rows("vandaag today, nu now, snel quickly/soon, opnieuw again, later later, meteen at_once, zelf alone")
MODALS = _rows("moeten moet must/should, kunnen kan can/may, zullen zal will, mogen mag may")
CONJUNCTIONS = _rows("omdat because, als if/when, voordat before, terwijl while, hoewel although, zodra as_soon_as")

# `aannemen`, `voorstellen` and `opnemen` mean one thing with a thing, and another with a person.
VERBS_OF_THINGS = _verbs("""
    - steunen steunt gesteund support supports supported, aan nemen neemt aangenomen adopt adopts adopted,
    aan pakken pakt aangepakt tackle tackles tackled, - bespreken bespreekt besproken discuss discusses discussed,
    af wijzen wijst afgewezen reject rejects rejected, goed keuren keurt goedgekeurd approve approves approved,
    voor stellen stelt voorgesteld propose proposes proposed, uit stellen stelt uitgesteld delay delays delayed,
    - wijzigen wijzigt gewijzigd amend/change amends/changes amended/changed, - lezen leest gelezen read reads read,
    - onderzoeken onderzoekt onderzocht examine examines examined, in dienen dient ingediend submit submits submitted,
    uit voeren voert uitgevoerd carry_out carries_out carried_out, op nemen neemt opgenomen include includes included,
    in trekken trekt ingetrokken withdraw withdraws withdrawn, - schrijven schrijft geschreven write writes written,
    voor bereiden bereidt voorbereid prepare prepares prepared, uit leggen legt uitgelegd explain explains explained,
    - negeren negeert genegeerd ignore ignores ignored, af schaffen schaft afgeschaft abolish abolishes abolished""")
VERBS_OF_PEOPLE = _verbs("""
    - helpen helpt geholpen help helps helped, - steunen steunt gesteund support/back supports/backs supported/backed,
    aan nemen neemt aangenomen hire hires hired, - beschermen beschermt beschermd protect protects protected,
    uit nodigen nodigt uitgenodigd invite invites invited, voor stellen stelt voorgesteld present presents presented,
    - waarschuwen waarschuwt gewaarschuwd warn warns warned, op nemen neemt opgenomen admit admits admitted,
    - betalen betaalt betaald pay pays paid, tegen spreken spreekt tegengesproken oppose opposes opposed""")
VERBS_OF_SAYING = _verbs("""
    - denken denkt gedacht think/believe thinks/believes thought/believed, - zeggen zegt gezegd say says said,
    - weten weet geweten know knows known, - hopen hoopt gehoopt hope hopes hoped,
    aan nemen neemt aangenomen assume assumes assumed, toe geven geeft toegegeven admit admits admitted""")
