package server

import (
	"bytes"
	"errors"
	"fmt"
	"log"
	"strings"
	"sync"

	gossh "golang.org/x/crypto/ssh"

	"striate/internal/files/textfile"
	"striate/internal/sessionapi"
	"striate/internal/text/safetext"
)

const maxKeysFileSize = 16 << 20

// grant is what the keys file allows one key.
type grant struct {
	person     sessionapi.Person
	noTerminal bool
}

// keyring is the keys file. It is read again for every decision, so an edit needs no restart.
type keyring struct {
	path string
	log  *log.Logger

	mu      sync.Mutex
	content []byte
	grants  map[string]grant // by fingerprint
	failure string           // the last one logged
}

// read returns the keys that are listed now. A file that cannot be read lists none.
func (k *keyring) read() (map[string]grant, error) {
	k.mu.Lock()
	defer k.mu.Unlock()
	content, err := textfile.ReadFile(k.path, maxKeysFileSize)
	if err != nil {
		if k.grants != nil && k.failure != err.Error() {
			k.log.Printf("nobody can connect: %s", safetext.Visible(err.Error()))
		}
		k.failure = err.Error()
		return nil, err
	}
	k.failure = ""
	if k.grants == nil || !bytes.Equal(content, k.content) {
		var refusals []error
		k.content = content
		k.grants, refusals = parseKeys(content)
		for _, refusal := range refusals {
			k.log.Print(safetext.Visible(k.path + ": " + refusal.Error()))
		}
	}
	return k.grants, nil
}

func (k *keyring) lookUp(key gossh.PublicKey) (grant, bool) {
	grants, _ := k.read()
	g, ok := grants[gossh.FingerprintSHA256(key)]
	return g, ok
}

// parseKeys reads the authorized_keys format. A key that one line refuses is refused whatever other lines say.
func parseKeys(content []byte) (grants map[string]grant, refusals []error) {
	grants = map[string]grant{}
	refused := map[string]bool{}
	for i, line := range strings.Split(lineEnds.Replace(string(content)), "\n") {
		line = strings.TrimSpace(line)
		if line == "" || line[0] == '#' {
			continue
		}
		g, err := parseKey(line)
		key := g.person.Key
		if earlier, listed := grants[key]; err == nil && (refused[key] || listed && earlier != g) {
			err = fmt.Errorf("the key of %s is refused: it is also listed on other terms", g.person.Name)
		}
		if err != nil {
			refusals = append(refusals, fmt.Errorf("line %d: %w", i+1, err))
			refused[key] = true
			delete(grants, key)
			continue
		}
		grants[key] = g
	}
	return grants, refusals
}

var lineEnds = strings.NewReplacer("\r\n", "\n", "\r", "\n")

func parseKey(line string) (grant, error) {
	key, comment, options, _, err := gossh.ParseAuthorizedKey([]byte(line))
	if err != nil {
		return grant{}, errors.New("this is not a public key in authorized_keys format")
	}
	g := grant{person: sessionapi.Person{Name: safetext.Visible(comment), Key: gossh.FingerprintSHA256(key)}}
	if comment == "" {
		g.person.Name = g.person.Key[:len("SHA256:")+8]
	}
	if _, ok := key.(*gossh.Certificate); ok {
		return g, fmt.Errorf("the key of %s is refused: certificates are not supported", g.person.Name)
	}
	for _, option := range options {
		switch strings.ToLower(option) {
		case "read-only", "readonly":
			g.person.ReadOnly = true
		case "restrict", "no-pty":
			g.noTerminal = true
		case "pty":
			g.noTerminal = false
		case "no-port-forwarding", "no-agent-forwarding", "no-x11-forwarding", "no-user-rc":
			// Nobody has these.
		default:
			name, _, _ := strings.Cut(option, "=")
			return g, fmt.Errorf("the key of %s is refused: Striate cannot honour the option %s", g.person.Name, name)
		}
	}
	return g, nil
}
