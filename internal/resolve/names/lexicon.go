package names

import (
	"strconv"
	"strings"
	"sync"
)

// These lists hold words of the language, and no name of anyone or anything.
const (
	titles = "mr mrs ms miss mx mister madam sir dame lord lady dr doctor prof professor rev reverend father hon " +
		"honourable honorable rt judge justice senator president minister ambassador his her excellency " +
		"highness royal " +
		"hrh prince princess king queen emir sheikh sheik shaikh shaykh sheikha sayyid sayyed haji hajji hajj alhaji " +
		"mullah maulana mawlawi imam ayatollah rabbi gen general brig brigadier col colonel maj major lt lieutenant " +
		"capt captain sgt sergeant adm admiral cdr commander herr frau monsieur madame mme mlle senor " +
		"senora sra srta " +
		"don dona signor signora dott ing eng engineer mag dipl shri sri smt dato datuk господин госпожа"
	honours   = "phd md esq esquire mba cpa obe mbe cbe qc kc mp"
	particles = "al el ul bin ben ibn bint binti ould de del della di da do dos das du des la le van von " +
		"der den ter zu " +
		"y e oglu ogly oglou kyzy kizi uulu بن ابن آل"
	linkingWords = "the of and for in on at to a an de del des du la le les el al et y e i und der die " +
		"das fur von van " +
		"di da do no nr number"

	// A line holds one word in several languages and spellings. The first lines say least about which firm is meant.
	vagueWords = `group groupe gruppe grupo gruppo grupa группа
		holding holdings холдинг
		international internacional internationale internazionale международный международная
		enterprise enterprises предприятие
		firm firma фирма`
	tradeWords = `bank banco banque banca bankasi банк بنك
		industries industry industrial industrie industrias промышленный промышленная
		trading trade торговый торговая
		services service servicios сервис
		technologies technology tech технологии
		systems system системы
		investments investment invest инвестиции инвестиционная
		financial finance финансовая
		national nacional nationale национальный национальная
		state государственный государственная государственное
		central центральный
		centre center centro zentrum центр
		institute institut instituto институт
		university universidad universite universitat университет
		academy academia академия
		association asociacion ассоциация
		organisation organization организация
		foundation fundacion fondation stiftung fund фонд
		plant factory works завод фабрика
		scientific science sciences научный научно
		research исследовательский
		production производственное производственный
		ministry ministerio министерство
		union союз
		brothers bros
		saint st
		defence defense`
	plainTradeWords = "global management manufacturing engineering construction development shipping marine maritime " +
		"logistics transport airlines airways aviation energy oil gas petroleum mining capital partners trust " +
		"insurance solutions consulting properties resources ventures products electronics chemical department " +
		"committee council agency bureau party society club school hospital import export commercial associates"

	cardinals = "zero one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen " +
		"sixteen seventeen eighteen nineteen twenty"
	ordinals = "zeroth first second third fourth fifth sixth seventh eighth ninth tenth eleventh twelfth"
)

// role is what a word may be besides a part of a name. One word may have several.
type role uint16

const (
	title role = 1 << iota
	honour
	particle
	linking
	vague
	trade
	generation
	numeral   // in words or Roman numerals
	formWord  // it occurs in a legal form
	formAlone // it is one
)

// entry is what the lists say of a word.
type entry struct {
	roles   role
	meaning string // the same for words that mean the same; a number's is its digits
}

var lexicon = sync.OnceValue(func() map[string]entry {
	all := map[string]entry{}
	add := func(words string, r role, meaning string) {
		for word := range strings.FieldsSeq(words) {
			text, _ := spell(word)
			e := all[text]
			if e.roles |= r; meaning != "" {
				e.meaning = meaning
			}
			all[text] = e
		}
	}
	for r, words := range map[role]string{
		title: titles, honour: honours, particle: particles, linking: linkingWords, trade: plainTradeWords,
	} {
		add(words, r, "")
	}
	for r, lines := range map[role]string{vague: vagueWords, trade: tradeWords} {
		for line := range strings.Lines(lines) {
			add(line, r, strings.Fields(line)[0])
		}
	}
	add("jr jnr junior", generation, "junior")
	add("sr snr senior", generation, "senior")
	add("ii iii iv", generation, "")
	for _, words := range []string{cardinals, ordinals} {
		for n, word := range strings.Fields(words) {
			add(word, numeral, strconv.Itoa(n))
		}
	}
	units := strings.Split(",i,ii,iii,iv,v,vi,vii,viii,ix", ",")
	for n := 1; n < 40; n++ {
		add(strings.Repeat("x", n/10)+units[n%10], numeral, strconv.Itoa(n))
	}
	for phrase := range phrasesOfForms {
		words := spellAll(phrase)
		if len(words) == 1 {
			add(words[0].Text, formAlone, "")
		}
		for _, word := range words {
			if len(word.Text) > 4 {
				add(word.Text, formWord, "")
			}
		}
	}
	return all
})
