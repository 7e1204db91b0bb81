"""The words by which labels are recognised, in the languages that tables most often come in.

No word changes a result: it can only lead to a warning. A hyphen in a list joins a phrase.
"""
# ruff: noqa: RUF001

import re
import unicodedata
from functools import lru_cache

from rcompat._input.doubts.lookalikes import plain_form

Words = tuple[str, ...]

_ACCENT = re.compile("[\u0300-\u036f]")
_SEPARATOR = re.compile(r"[\s_.,:;/=()\[\]{}'’\"*?!#]+|(?<=\w)-(?=\w)|\s-\s|(?=%)|(?<=%)")
_CAMEL_CASE = re.compile(r"(?<=[a-z]{2})(?=[A-Z][a-z])")


@lru_cache(maxsize=4096)
def words_of(label: str | None) -> Words:
    """The words of a label, without regard to case, accents and punctuation."""
    plain = unicodedata.normalize("NFD", plain_form(_CAMEL_CASE.sub(" ", label or "")))
    plain = unicodedata.normalize("NFC", _ACCENT.sub("", plain)).replace("−", "-")
    return tuple(filter(None, _SEPARATOR.split(plain)))


class Vocabulary:
    """A set of words and phrases. It is prepared on first use, to keep the import quick."""

    def __init__(self, text: str) -> None:
        self._text = text
        self._entries: frozenset[Words] = frozenset()

    def __contains__(self, words: Words) -> bool:
        if not self._entries:
            self._entries = frozenset(map(words_of.__wrapped__, self._text.split()))
        return words in self._entries

    def found_in(self, words: Words) -> set[str]:
        """Those of the words that are in the vocabulary."""
        return {word for word in words if (word,) in self}


YES = Vocabulary("""
    yes true present positive positives pos + +ve ever with any some detected reactive
    oui vrai positif avec ja wahr positiv mit vorhanden sí sim verdadero positivo positiva presente
    con com sì vero waar positief wel tak ano áno igen da evet var kyllä jah taip jā ya có ndiyo oo
    да так есть ναι כן نعم بله بلی ہاں हाँ हां হ্যাঁ ஆம் ใช่ มี 是 有 阳性 陽性 はい あり 有り
    예 네 유 있음 양성 pozitif pozytywny положительный ✓ ✔
""")
NO = Vocabulary("""
    no false absent negative negatives neg - -ve never without none not non undetected
    faux négatif sans jamais aucun nein falsch negativ ohne nie keine kein não falso negativo
    negativa ausente sin sem nunca assente senza mai nee neen onwaar negatief niet geen nooit nej
    nei ne nem nu hayır hayir yok ei nē tidak bukan không hapana hindi
    нет не ні όχι לא لا خیر نه نہیں नहीं না இல்லை ไม่ ไม่ใช่ ไม่มี 否 无 無 不是 没有 阴性 陰性
    いいえ なし 無し 아니오 아니요 무 없음 음성 negatif negatywny отрицательный ✗ ✘
""")
# These mean yes and no only beside each other.
SHORT_PAIRS = frozenset(
    [("f", "t"), ("n", "y"), ("n", "j"), ("n", "o"), ("n", "s"), ("n", "p"), ("0", "1")]
)
EXPOSED = Vocabulary("""
    exposed exposure exp treated treatment intervention experimental active drug vaccine vaccinated
    smoker smokers exposé exposés traité traitement fumeur fumeurs exponiert exponierte behandelt
    behandlung raucher verum expuesto expuestos exposto expostos tratado tratamiento tratamento
    fumador fumante esposto esposti trattato blootgesteld 暴露 曝露 暴露组 治疗组 实验组 노출
""")
UNEXPOSED = Vocabulary("""
    placebo placebos sham reference ref baseline comparator usual-care standard-care unexp plazebo
    плацебо 安慰剂 プラセボ 위약
""")
CASES = Vocabulary("""
    case cases ill sick disease diseased dead died death deaths deceased event events affected
    infected cancer abnormal cas malade malades mort morts décédé décédés décès fall fälle krank
    kranke erkrankt tot gestorben verstorben caso casos enfermo enfermos muerto muertos fallecido
    fallecidos doente doentes morto mortos óbito óbitos casi malato malati morti deceduto deceduti
    ziek dood overleden sjuk syg syk död død chory chorzy zgon zmarły hasta ölü sakit meninggal
    больной больные болен умер умерли умершие случай случаи 病例 病例组 患病 死亡 症例 発症
    사망 환자 환자군 ป่วย ตาย เสียชีวิต مريض متوفى बीमार मृत
""")
NON_CASES = Vocabulary("""
    well healthy alive living lived survived survivor survivors surviving survival censored normal
    sain sains vivant vivants survivant survivants gesund gesunde lebend lebt lebendig überlebt
    sano sanos vivo vivos sadio sadios saudável saudáveis sani vivi gezond levend frisk levande
    levende zdrowy zdrowi żywy żyje sağlıklı sağ sehat hidup здоровый здоровые здоров жив живые
    выжил выжили 健康 生存 存活 正常 생존 건강 정상 รอดชีวิต سليم حي स्वस्थ जीवित
""")
# The reference group beside either the exposed or the cases.
CONTROLS = Vocabulary("""
    control controls ctrl témoin témoins contrôle kontrolle kontrollen controle controles controllo
    controlli kontroll kontrol kontrola контроль 对照 对照组 対照 對照 대조군
""")
NEGATIONS = Vocabulary("""
    no non not never without un free neg negative absent nicht nie kein keine ohne pas sans jamais
    não sin sem nunca senza mai niet geen nooit ej inte icke ikke ei ne nem bez nu değil yok tidak
    bukan tanpa không chưa не без нет ні μη όχι δεν לא ללא غير لا بدون غیر गैर नहीं
""")
# Negations that are written as part of the word.
NEGATING_PREFIXES = (
    *("non", "un", "no", "not", "never", "in", "im", "a", "nicht", "nie", "niet", "on", "ne", "o"),
    *("u", "ikke", "icke", "nem", "не", "без", "ไม่", "ไม่ได้", "ไม่เคย", "不", "非", "未", "无"),
    *("無", "没", "没有", "从不", "비", "미", "무", "अ"),
)
NEGATING_SUFFIXES = (
    *("-", "free", "less", "frei", "los", "siz", "suz"),
    *("なし", "無し", "없음", "안함"),
)
# Levels that stand beside yes and no as a third answer.
THIRD_ANSWERS = Vocabulary("""
    maybe perhaps unknown unsure uncertain undecided unclear missing other others neither both
    neutral know sure dk na nan answer response refused abstain abstained blank equivocal
    indeterminate inconclusive borderline invalid possible probable suspected partial partly
    sometimes former ex lost withdrawn dropout pending vielleicht unbekannt weiß enthaltung
    andere peut sais nsp inconnu autre quizás vez sabe sé desconocido otro talvez sei forse
    misschien onbekend знаю неизвестно 不明 不详 未知 其他 その他 모름
""")
# Ordered levels, from the lowest. A slash joins the words for one level.
SCALES = (
    """none/no/never/absent/placebo/control/nil very-low/lowest/minimal/trace
    low/lower/mild/slight/light/minor/small/short/some/weak
    medium/mid/middle/med/moderate/intermediate/average
    high/higher/upper/severe/heavy/major/large/long/marked/strong
    very-high/highest/very-severe/extreme/critical/profound""",
    """never rarely/seldom occasionally/sometimes monthly weekly often/frequently/regularly
    very-often/usually daily/always""",
    "very-poor/very-bad poor/bad fair/average/moderate good very-good excellent",
    """strongly-disagree disagree somewhat-disagree neutral/neither/undecided somewhat-agree agree
    strongly-agree""",
    """very-dissatisfied/very-unsatisfied dissatisfied/unsatisfied neutral satisfied
    very-satisfied""",
    """much-worse worse/worsened/deteriorated same/unchanged/no-change/stable better/improved
    much-better/much-improved""",
    "never/non/none/non-smoker former/ex/past/ex-smoker current/smoker",
    "underweight normal/normal-weight overweight obese",
    "infant child adolescent/teen young/young-adult adult/middle/middle-aged old/elderly/senior",
    "none primary/elementary secondary/high-school tertiary/college/university/bachelor master phd",
    "first second third fourth fifth sixth",
    "zero/none one two three four five six",
    "0 i ii iii iv v vi vii viii ix x",
    "kein/keine niedrig/gering/leicht mittel hoch/schwer/stark",
    "aucun faible/bas/léger moyen/modéré élevé/haut/fort/sévère",
    "ninguno bajo/baixo/leve medio/moderado alto/grave/severo",
    "低 中 高",
)
# These go round, so that any of their levels may come first.
CYCLES = (
    """jan/january feb/february mar/march apr/april may jun/june jul/july aug/august sep/september
    oct/october nov/november dec/december""",
    "mon/monday tue/tuesday wed/wednesday thu/thursday fri/friday sat/saturday sun/sunday",
)
# What a dimension's title says that it is. With a word of the first list of each pair, the title
# decides alone, and with one of the second only if the other dimension's title agrees.
OUTCOME_TITLES = Vocabulary("outcome disease ill illness sick case cases dead died death event")
OUTCOME_HINTS = Vocabulary("""
    diseased deaths mortality survived survival alive cancer infection infected response cured
    recovered relapse chd stroke diagnosis endpoint status symptoms admitted hospitalised
    hospitalized complication maladie krankheit enfermedad doença
""")
EXPOSURE_TITLES = Vocabulary("exposure exposed exposition exposición exposição")
EXPOSURE_HINTS = Vocabulary("""
    exp expo treatment treated trt arm group intervention drug therapy vaccine vaccinated
    vaccination smoking smoker smoke smokes ate factor dose sex gender
""")
TRUTH_TITLES = Vocabulary("disease diseased dis truth true actual gold reference condition")
TRUTH_HINTS = Vocabulary("ref standard outcome status observed label labels biopsy cancer ill")
TEST_TITLES = Vocabulary("pred predicted prediction predictions hat screen screening")
TEST_HINTS = Vocabulary("test tes result assay index rapid classified model")
# The two lines of a table that sets counts beside those that a theory expects.
OBSERVED = Vocabulary("observed obs o actual count counts n freq beobachtet observé observado")
EXPECTED = Vocabulary("expected exp e expect theoretical erwartet attendu théorique esperado")

TOTALS = Vocabulary("""
    total totals tot sum sums subtotal σ ∑ totale totali totaux totales totais totaal totalt somme
    suma soma somma summa summe gesamt insgesamt gesamtsumme gesamtzahl zusammen razem ogółem
    łącznie celkem spolu összesen ukupno skupaj yhteensä kokku ialt toplam jumlah tổng всего итого
    сумма всього разом усього общо σύνολο סהכ المجموع مجموع الإجمالي جمع कुल योग মোট รวม ทั้งหมด
    合计 总计 总数 总和 小计 合計 總計 總數 総計 総数 計 计 全体 합계 총계 계 전체
    denominator trials
""")
# These name a total in some tables, and a level or a plain count in others.
WHOLES = Vocabulary("""
    all overall n size sample-size population pop subjects participants enrolled randomized
    randomised tested examined screened at-risk attempts combined pooled everyone margin
    count len number number-at-risk no-at-risk n-at-risk patients persons people births
    alle anzahl tous ensemble effectif todos tutti все 人数
""")
# Beside one of these, "total" and "all" are degrees, as in partial and total remission.
DEGREES = Vocabulary("partial partiel parcial parziale subtotal none some most near hemi")
TIMES = Vocabulary("""
    time years months days py pyr pyrs pyar pyears persontime personyears personenjahre années años
""")
SHARES = Vocabulary("""
    % ‰ pct perc percent percentage percentages proportion prop share rate ratio fraction prevalence
    incidence prozent anteil pourcentage pourcent taux porcentaje porcentagem percentual percentuale
    tasa taxa procent odsetek yüzde persen процент доля 百分比 比例 率 割合 비율 ร้อยละ
""")
# What the levels of a variable are called when they are numbers, with the words that go with it.
VARIABLES = Vocabulary("""
    dose doses dosage concentration conc year yr age group grp code id index level stage grade
    category score rank site batch cohort wave visit period quartile quintile tertile decile
    stratum sex gender parity zip dosis jahr alter gruppe stufe geschlecht année âge groupe niveau
    stade sexe año ano edad idade grupo nivel código sexo anno età gruppo jaar leeftijd groep år rok
    dawka wiek grupa yıl doz yaş tahun год доза возраст группа код 年份 年度 年龄 年齢 剂量 用量
    组 组别 群 연도 용량 나이 ปี อายุ
""")
# These may be levels as well, as in day and night, or home and hospital.
VARIABLES_OR_LEVELS = Vocabulary("""
    month week day hour time class centre center clinic hospital ward arm region district school
    monat woche tag klasse mois semaine jour classe mes semana día 年 月
""")
QUALIFIERS = Vocabulary("""
    mg g kg ml mcg μg ug ppm gy years of in birth calendar study patient subject row number no nr
    treatment exposure tumour tumor
""")
