package cluster_test

import (
	"context"
	"crypto/hmac"
	"crypto/rand"
	"crypto/sha256"
	"encoding/base64"
	"errors"
	"fmt"
	"net"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"

	"golang.org/x/crypto/bcrypt"

	"striate/engine"
	"striate/internal/cluster/client"
	"striate/internal/cluster/sqltext"
	"striate/internal/testkit/ask"
	"striate/internal/testkit/notation"
	"striate/internal/testkit/oncluster"
)

func wantError(t *testing.T, err error, words string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), words) {
		t.Errorf("got the error %v, want one with %q", err, words)
	}
}

func must[T any](value T, err error) func(*testing.T) T {
	return func(t *testing.T) T {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return value
	}
}

// eventually is for what the cluster does in its own time.
func eventually(t *testing.T, what string, holds func() bool) {
	t.Helper()
	for deadline := time.Now().Add(time.Minute); !holds(); time.Sleep(200 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatal("never: " + what)
		}
	}
}

func text(t *testing.T, c *client.Client, statement string) (first string) {
	t.Helper()
	err := c.Query(t.Context(), statement, func(row client.Row) error {
		first = row.Text(0)
		return client.ErrStop
	})
	return must(first, err)(t)
}

func TestAClusterThatIsDownIsNamed(t *testing.T) {
	listener := must(net.Listen("tcp", "127.0.0.1:0"))(t)
	host := listener.Addr().String()
	if err := listener.Close(); err != nil {
		t.Fatal(err)
	}
	_, err := engine.Open(t.Context(), "trino://ann@"+host+"/hive/bank")
	wantError(t, err, "the cluster at "+host+" does not answer")
}

func TestLoggingIn(t *testing.T) {
	plain := must(client.Parse(oncluster.Catalog(t) + "/none"))(t)
	host, port, _ := net.SplitHostPort(plain.Host)
	secure := plain
	secure.Host, secure.TLS = net.JoinHostPort(host, strconv.Itoa(must(strconv.Atoi(port))(t)+3)), true

	password, file := rand.Text(), filepath.Join(t.TempDir(), "password")
	hash := must(bcrypt.GenerateFromPassword([]byte(password), 8))(t)
	hash[2] = 'y' // the only prefix that Trino takes
	err := errors.Join(os.WriteFile(file, []byte(password+"\n"), 0o600),
		os.WriteFile(oncluster.Path(t, "passwords"), fmt.Appendf(nil, "%s:%s\n", plain.User, hash), 0o600))
	if err != nil {
		t.Fatal(err)
	}
	key := must(base64.StdEncoding.DecodeString(string(must(os.ReadFile(oncluster.Path(t, "jwt.key")))(t))))(t)
	user := func(t *testing.T, at client.Address, variables ...string) (name string, err error) {
		t.Setenv("TRINO_CA_FILE", oncluster.Path(t, "ca.pem"))
		t.Setenv("TRINO_HOST", host)
		for i := 0; i < len(variables); i += 2 {
			t.Setenv(variables[i], variables[i+1])
		}
		c, err := client.New(at)
		if err != nil {
			return "", err
		}
		defer c.Close()
		err = c.Query(t.Context(), "SELECT current_user", func(row client.Row) error {
			name = row.Text(0)
			return nil
		})
		return name, err
	}
	t.Run("a password", func(t *testing.T) {
		eventually(t, "the password is taken", func() bool {
			name, _ := user(t, secure, "TRINO_PASSWORD", password)
			return name == plain.User
		})
	})
	good, forged := token(plain.User, key), token(plain.User, []byte(rand.Text()+rand.Text()))
	for name, c := range map[string]struct {
		at        client.Address
		variables []string
		refusal   string
	}{
		"a password's file":   {secure, []string{"TRINO_PASSWORD_FILE", file}, ""},
		"a token":             {secure, []string{"TRINO_TOKEN", good}, ""},
		"nothing":             {secure, nil, "asks for a login: set TRINO_PASSWORD or TRINO_TOKEN"},
		"a wrong password":    {secure, []string{"TRINO_PASSWORD", password + "x"}, "refused the login of ci"},
		"a wrong token":       {secure, []string{"TRINO_TOKEN", forged}, "refused the login of ci"},
		"a misplaced secret":  {secure, []string{"TRINO_PASSWORD_FILE", password}, "cannot be read"},
		"a strange authority": {secure, []string{"TRINO_TOKEN", good, "TRINO_CA_FILE", ""}, "is not trusted"},
		"no host":             {secure, []string{"TRINO_TOKEN", good, "TRINO_HOST", ""}, "set TRINO_HOST="},
		"another's token":     {secure, []string{"TRINO_TOKEN", good, "TRINO_HOST", "other"}, "asks for a login"},
		"no TLS":              {plain, []string{"TRINO_TOKEN", good}, "does not speak TLS"},
	} {
		t.Run(name, func(t *testing.T) {
			got, err := user(t, c.at, c.variables...)
			if c.refusal != "" {
				wantError(t, err, c.refusal)
			} else if got != plain.User {
				t.Errorf("logged in as %q: %v", got, err)
			}
			for _, secret := range []string{password, good, forged} {
				if strings.Contains(fmt.Sprint(err), secret) {
					t.Errorf("the error holds a secret: %v", err)
				}
			}
		})
	}
}

func token(user string, key []byte) string {
	encode := base64.RawURLEncoding.EncodeToString
	signed := encode([]byte(`{"alg":"HS256"}`)) + "." + encode(fmt.Appendf(nil, `{"sub":%q}`, user))
	mac := hmac.New(sha256.New, key)
	mac.Write([]byte(signed))
	return signed + "." + encode(mac.Sum(nil))
}

// endless has 10^12 rows.
const endless = "UNNEST(sequence(1, 10000)) AS a (x), UNNEST(sequence(x, x + 9999)) AS b (y), " +
	"UNNEST(sequence(y, y + 9999)) AS c (z)"

func TestAQueryIsKilledHoweverItsCallEnds(t *testing.T) {
	observer := oncluster.Schema(t)
	cancelIt := func(cancel func(), _ *client.Client) error {
		cancel()
		return nil
	}
	for _, c := range []struct {
		name, columns string
		end           func(cancel func(), c *client.Client) error
		want          error
	}{
		{"cancelled before any row", "max(z)", cancelIt, context.Canceled},
		{"cancelled among the rows", "z", cancelIt, context.Canceled},
		{"stopped", "z", func(func(), *client.Client) error { return client.ErrStop }, nil},
		{"closed", "max(z)", func(_ func(), c *client.Client) error { go c.Close(); return nil }, client.ErrClosed},
		{"closed on a row", "z", func(_ func(), c *client.Client) error { c.Close(); return nil }, client.ErrClosed},
	} {
		t.Run(c.name, func(t *testing.T) {
			own := must(client.New(observer.Address))(t)
			defer own.Close()
			ctx, cancel := context.WithCancel(t.Context())
			defer cancel()
			ids, watcher := make(chan string, 1), &client.Watcher{}
			watcher.Changed = func() {
				if p, _ := watcher.Oldest(); p.State == "running" && len(ids) == 0 {
					if ids <- p.ID; c.columns != "z" {
						_ = c.end(cancel, own)
					}
				}
			}
			err := own.Query(watcher.Watch(ctx), "SELECT "+c.columns+" FROM "+endless, func(client.Row) error {
				if len(ids) == 0 {
					return nil
				}
				return c.end(cancel, own)
			})
			if !errors.Is(err, c.want) {
				t.Fatalf("got %v, want %v", err, c.want)
			}
			if _, running := watcher.Oldest(); running {
				t.Error("the query is still shown")
			}
			wantKilled(t, observer, <-ids)
		})
	}
}

func wantKilled(t *testing.T, observer *client.Client, id string) {
	t.Helper()
	eventually(t, "the query is killed", func() bool {
		return text(t, observer, "SELECT error_code FROM system.runtime.queries WHERE query_id = "+sqltext.Text(id)) ==
			"USER_CANCELED"
	})
}

func TestALostWorkerGivesAnErrorAndNeverAShortAnswer(t *testing.T) {
	if os.Getenv("STRIATE_TEST_KILL") == "" {
		t.Skip("this kills a worker, so it runs last and by itself, with STRIATE_TEST_KILL=1")
	}
	c := crowd(t)
	answer := ask.Source(t, open(t, c.Address.String()),
		notation.Must("(A:people) -knows-> (B) -knows-> (C) -knows-> (D) -knows-> (E)"))

	pid := strings.TrimSpace(string(must(os.ReadFile(oncluster.Path(t, "node2/pid")))(t)))
	worker := must(os.FindProcess(must(strconv.Atoi(pid))(t)))(t)
	killed, watcher := make(chan time.Time, 1), &client.Watcher{}
	watcher.Changed = func() {
		if p, _ := watcher.Oldest(); p.Rows > 0 && time.Since(p.Began) > 2*time.Second && len(killed) == 0 {
			killed <- time.Now()
			_ = worker.Kill()
		}
	}
	ctx, cancel := context.WithTimeout(watcher.Watch(t.Context()), time.Minute)
	defer cancel()
	table := must(answer.Rows(ctx, engine.View{Listing: engine.Matches}))(t)
	count, err := table.Count(ctx)
	if len(killed) == 0 {
		t.Fatalf("the query ended by itself: %d, %v", count, err)
	}
	t.Logf("after %v: %v", time.Since(<-killed).Round(time.Second), err)
	wantError(t, err, "the cluster lost a worker")
}
