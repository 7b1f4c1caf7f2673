package names

import (
	"strings"
	"sync"

	"striate/internal/resolve/romanise"
	"striate/internal/resolve/spelling"
)

// form is the kinds of legal person that a legal form may stand for. Two forms with none in common name two of them.
type form uint8

const (
	limited form = 1 << iota
	openStock
	closedStock
	partnership
	nonProfit
	stateOwned

	stock   = openStock | closedStock
	anyForm = ^form(0)
)

var legalForms = map[form]string{
	// the last are those of ships
	anyForm: "company, co, cie, compania, compagnie, компания, 公司, شركة, sirketi, mv, mt",
	limited: "llc, limited liability company, limited liability co, gmbh, mbh, ug, " +
		"gesellschaft mit beschränkter haftung, gesellschaft mit beschraenkter haftung, ооо, " +
		"общество с ограниченной ответственностью, тов, товариство з обмеженою відповідальністю, тоо, осоо, " +
		"sarl, société à responsabilité limitée, eurl, srl, società a responsabilità limitata, " +
		"societate cu răspundere limitată, sociedad de responsabilidad limitada, sociedad limitada, sl, s de rl, " +
		"s de rl de cv, ltda, limitada, lda, bv, besloten vennootschap, bvba, sprl, sp z oo, sp z o o, sp zoo, " +
		"spółka z ograniczoną odpowiedzialnością, sro, spol s r o, kft, doo, ood, eood, sia, uab, ou, aps, " +
		"ltd sti, wll, fze, fzc, fzco, fz llc, dmcc, sdn bhd, 有限责任公司",
	limited | stock: "ltd, limited, pte, pty, pvt, private limited, proprietary limited, oy, ab, aktiebolag, pt, " +
		"有限公司",
	stock: "jsc, joint stock company, joint stock co, ао, акционерное общество, акціонерне товариство, ag, " +
		"aktiengesellschaft, sa, société anonyme, sociedad anónima, sociedade anônima, sa de cv, spółka akcyjna, " +
		"sas, spa, società per azioni, nv, naamloze vennootschap, as, anonim şirketi, se, inc, incorporated, " +
		"corp, corporation, корпорация, kk, kabushiki kaisha, 株式会社, 股份有限公司, 주식회사, bhd, berhad",
	openStock: "plc, public limited company, pjsc, ojsc, public joint stock company, open joint stock company, " +
		"пао, оао, публичное акционерное общество, открытое акционерное общество, пат, ват, " +
		"публічне акціонерне товариство, asa, oyj, tbk",
	closedStock: "cjsc, closed joint stock company, private joint stock company, зао, закрытое акционерное общество, " +
		"прат, приватне акціонерне товариство",
	partnership: "lp, llp, limited partnership, limited liability partnership, kg, " +
		"kommanditgesellschaft, ohg, gbr, snc",
	nonProfit: "ано, автономная некоммерческая организация, autonomous non commercial organization, " +
		"autonomous non profit organization, ev, eingetragener verein, ngo, asbl, vzw",
	stateOwned: "фгуп, гуп, муп, fsue, федеральное государственное унитарное предприятие, " +
		"государственное унитарное предприятие, federal state unitary enterprise, state unitary enterprise",
}

const longestForm = 6 // words

func phrasesOfForms(yield func(string, form) bool) {
	for f, phrases := range legalForms {
		for phrase := range strings.SplitSeq(phrases, ", ") {
			if !yield(phrase, f) {
				return
			}
		}
	}
}

func spellAll(phrase string) (words []Word) {
	for token := range Tokens(phrase) {
		words = append(words, Word{Word: spelling.Of(spell(token.Text))})
	}
	return words
}

var formsByKey = sync.OnceValue(func() map[string]form {
	all := map[string]form{}
	for phrase, f := range phrasesOfForms {
		all[string(appendFormKey(nil, spellAll(phrase)))] |= f
	}
	return all
})

// appendFormKey runs the words together, so that S.R.L. is SRL. A long word of a phrase goes by the start of its
// outline, since its ending and its transliteration vary.
func appendFormKey(key []byte, words []Word) []byte {
	for _, w := range words {
		if len(words) > 1 && len(w.Text) > 6 {
			end := len(key) + 4
			key = w.AppendOutline(append(key, '~'), true)
			key = key[:min(len(key), end)]
		} else {
			key = append(key, w.Text...)
		}
	}
	return key
}

// markForms finds the legal forms at either end of a name, and those that can be nothing else anywhere in it.
func (n *Name) markForms() {
	words, forms := n.words, formsByKey()
	var key [64]byte
	mark := func(lo, hi int) bool {
		f := forms[string(appendFormKey(key[:0], words[lo:hi]))]
		if f == 0 || hi-lo == 1 && len(words[lo].Text) <= 3 && words[lo].Script == romanise.Vowelless {
			return false
		}
		letters := 0
		for i := lo; i < hi; i++ {
			words[i].isForm, letters = true, letters+len(words[i].Text)
		}
		// Initials and short syllables of people's names spell many a form.
		n.firm = n.firm || letters > 3 || hi-lo == 1 && (words[lo].isCapitals() ||
			!strings.ContainsAny(words[lo].Text[1:], "aeiou"))
		if n.form == 0 || n.form == anyForm {
			n.form = f
		} else if f != anyForm {
			n.form |= f
		}
		return true
	}
	start, end := 0, len(words)
	for lo := max(end-longestForm, 0); lo < end; lo++ {
		if mark(lo, end) {
			end, lo = lo, max(lo-longestForm, 0)-1
		}
	}
	for ; start < end; start++ {
		for hi := min(start+longestForm, end); hi > start; hi-- {
			if (start == 0 || words[start].opensForm()) && mark(start, hi) {
				start = hi - 1
				break
			}
		}
	}
}

// opensForm reports whether a legal form that starts with the word could be nothing else.
func (w *Word) opensForm() bool {
	return w.roles&(formWord|formAlone) != 0 && (len(w.Text) > 3 || len(w.Text) == 3 && w.isCapitals() ||
		w.Text == "ltd" || w.Text == "inc")
}
