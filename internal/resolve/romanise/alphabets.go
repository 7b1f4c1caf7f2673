package romanise

import (
	"strings"
	"sync"
	"unicode/utf8"
)

// Each entry is a letter and its sound. After a slash comes the sound that it has at the start of a word.
const (
	latin    = "ßss æae œoe øo łl đd ðd þth ħh ıi ŋng əa ſs"
	cyrillic = "аa бb вv гg дd еe ёyo жzh зz иi йy кk лl мm нn оo пp рr сs тt уu фf хkh цts чch шsh щshch ъ ыy ь эe " +
		"юyu яya іi їi єye ґg ўu ђdj јj љlj њnj ћc џdzh ѓgj ќkj ѕdz әa ғgh қq ңng өo ұu үu һh ҳh ҷj ӣi ӯu җzh"
	greek    = "αa βv γg δd εe ζz ηi θth ιi κk λl μm νn ξx οo πp ρr σs ςs τt υy φf χch ψps ωo"
	armenian = "աa բb գg դd եe զz էe ըe թt ժzh իi լl խkh ծts կk հh ձdz ղgh ճch մm յy նn շsh ոo/vo չch պp ջj ռr սs վv " +
		"տt րr ցts ւv փp քk օo ֆf ևev"
	georgian = "აa ბb გg დd ეe ვv ზz თt იi კk ლl მm ნn ოo პp ჟzh რr სs ტt უu ფp ქk ღgh ყq შsh ჩch ცts ძdz წts ჭch " +
		"ხkh ჯj ჰh"
	arabic = "اa ٱa ء بb پp تt ٹt ثth جj چch حh خkh دd ڈd ذz رr ڑr زz ژzh سs شsh صs ضd طt ظz عa غgh فf ڤv قq كk کk " +
		"گg لl مm نn ںn هh ہh ھh ەe ةa وu/w يi/y یi/y ىa ےe ئi ؤu"
	hebrew = "אa בb גg דd הh וu/v זz חh טt יi/y כk ךkh לl מm םm נn ןn סs עa פp ףf צts ץts קk רr שsh תt"
)

// pairs are the letters that have one sound together.
var pairs = strings.NewReplacer(
	"ου", "ou", "ού", "ou", "αυ", "αβ", "αύ", "αβ", "ευ", "εβ", "εύ", "εβ", "μπ", "b", "γκ", "γ", "ու", "u", "וו", "v",
)

type letter struct {
	sound, consonant string
	script           Script
}

var letters = sync.OnceValue(func() map[rune]letter {
	all := map[rune]letter{}
	for script, entries := range map[Script][]string{
		Latin: {latin}, Foreign: {cyrillic, greek, armenian, georgian}, Vowelless: {arabic, hebrew},
	} {
		for entry := range strings.FieldsSeq(strings.Join(entries, " ")) {
			r, size := utf8.DecodeRuneInString(entry)
			sound, consonant, _ := strings.Cut(entry[size:], "/")
			all[r] = letter{sound, consonant, script}
		}
	}
	return all
})
