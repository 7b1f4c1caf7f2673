package cluster_test

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"striate/internal/cluster/client"
	"striate/internal/testkit/oncluster"
	"striate/internal/testkit/terminal"
	"striate/query"
)

func TestMain(m *testing.M) { terminal.Main(m) }

// The bank's ids are text, its payments have none, and two of them are alike.
const (
	accounts = `id,name,country,opened
a1,Ann O'Hara,IE,2020-01-05
a2,Bo Lind,SE,2021-03-09
a3,Cy Moss,IE,
a4,Di Prado,PT,2019-11-30
a5,Ed Noor,SE,2022-07-14`
	payments = `source,target,amount,day
a1,a2,100,2024-01-01
a1,a2,100,2024-01-01
a2,a3,95,2024-01-02
a3,a1,90,2024-01-04
a3,a4,5,2024-02-01
a4,a4,7,2024-02-02`
)

func bankFolder(t *testing.T) string {
	t.Helper()
	folder := filepath.Join(t.TempDir(), "bank")
	if err := os.Mkdir(folder, 0o700); err != nil {
		t.Fatal(err)
	}
	for name, rows := range map[string]string{"accounts.csv": accounts, "payments.csv": payments} {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(rows), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return folder
}

// selecting gives a query of the rows of a CSV file with four columns, which have those SQL types.
func selecting(csv string, types ...string) string {
	lines := strings.Split(csv, "\n")
	var rows []string
	for _, line := range lines[1:] {
		cells := strings.Split(strings.ReplaceAll(line, "'", "''"), ",")
		for i, cell := range cells {
			cells[i] = fmt.Sprintf("CAST(nullif('%s', '') AS %s)", cell, types[i])
		}
		rows = append(rows, "("+strings.Join(cells, ", ")+")")
	}
	return fmt.Sprintf("SELECT * FROM (VALUES %s) AS v (%s)", strings.Join(rows, ", "), lines[0])
}

// shell runs a script in an empty folder, with the real binary and the graph in $G.
func shell(t *testing.T, graph, script string) string {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), "sh", "-ec", script)
	cmd.Dir = t.TempDir()
	cmd.Env = terminal.Environ(t, "G="+graph, "PATH="+filepath.Dir(terminal.Binary(t))+":"+os.Getenv("PATH"))
	var stderr strings.Builder
	cmd.Stderr = &stderr
	output, err := cmd.Output()
	if err != nil || len(output) == 0 {
		t.Fatalf("on %s, %v\n%s%s", graph, err, output, &stderr)
	}
	return string(output)
}

// unordered leaves out what is each source's own: the order of rows, and the ids that it makes up for links.
func unordered(text string) []string {
	return slices.Sorted(slices.Values(strings.Split(madeUp.ReplaceAllString(text, "#"), "\n")))
}

func TestCommandsSayTheSameOfAnImportedGraph(t *testing.T) {
	t.Parallel()
	c, local := oncluster.Schema(t), bankFolder(t)
	remote := c.Address.String()
	shell(t, local, fmt.Sprintf("striate import --out %s --parquet %s $G 2>&1", remote, t.TempDir()))

	const large = "striate build --graph $G account 'payments account' 'amount > 50' 'parameter least' > q.json\n"
	for name, script := range map[string]string{
		"a sentence with names": `striate build --graph $G "shortest path from Ann O'Hara to Di Prado" > q.json
			striate run --graph $G --format csv q.json`,
		"a parameter": large + "striate run --graph $G --format csv --param least=92 q.json",
		"a chart":     large + "striate run --graph $G --format chart --width 80 q.json",
		"a measure":   large + "striate measure --graph $G --over q.json --format csv degree",
		"a piece": large + `striate extract --graph $G --steps 1 --out piece q.json
			striate measure --graph piece degree`,
		"a case and a set": large + `striate case new c --graph $G >&2
			striate set keep --graph c --answer q.json --tag A payers >&2
			striate build --graph c 'accounts in payers that pay at least 2 accounts' > set.json
			striate case add c set.json >&2
			striate run --graph c --format csv set.json`,
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			wantLines(t, unordered(shell(t, remote, script)), unordered(shell(t, local, script)))
		})
	}
	t.Run("the app", func(t *testing.T) {
		t.Parallel()
		cmd := exec.Command(terminal.Binary(t), "--graph", remote)
		cmd.Env = terminal.Environ(t)
		app := terminal.Start(t, cmd, 80, 24)
		app.Wait("accounts")
		app.Type("accounts with no payments⏎")
		app.Wait("1 match", "Ed Noor")
	})
}

func TestATimeLimitKillsTheQuery(t *testing.T) {
	t.Parallel()
	c := crowd(t)
	said := shell(t, c.Address.String(), `striate build --graph $G people knows knows knows knows > q.json
		striate run --graph $G --count --timeout 5s q.json || echo $?`)
	if said != "3\n" {
		t.Errorf("the run ended with %q", said)
	}
	last := text(t, c, "SELECT query_id FROM system.runtime.queries WHERE query NOT LIKE '%system.runtime%' "+
		"AND query LIKE '%"+c.Address.Schema+"%' ORDER BY created DESC")
	wantKilled(t, c, last)
}

// crowd is a thousand people who each know a hundred, so that a chain of them takes hours to list.
func crowd(t *testing.T) *client.Client {
	t.Helper()
	c := oncluster.Schema(t)
	run(t, c, "CREATE SCHEMA "+c.Schema(),
		"CREATE TABLE "+c.Table("people")+" AS SELECT x AS id FROM UNNEST(sequence(0, 999)) AS a (x)",
		"CREATE TABLE "+c.Table("knows")+" AS SELECT x * 1000 + y AS id, x AS source, y AS target "+
			"FROM UNNEST(sequence(0, 999)) AS a (x), UNNEST(sequence(0, 99)) AS b (y)")
	return c
}

func TestAProgramGetsTheSameRowsFromExistingTablesAsFromFiles(t *testing.T) {
	t.Parallel()
	c := warehouse(t, "accounts", selecting(accounts, "varchar", "varchar", "varchar", "date"),
		"payments", selecting(payments, "varchar", "varchar", "integer", "date"))
	folder := bankFolder(t)
	opened := func(source string) *query.Graph {
		g, _, err := query.Open(t.Context(), source)
		if err != nil {
			t.Fatal(err)
		}
		t.Cleanup(func() { _ = g.Close() })
		return g
	}
	local, remote := opened(folder), opened(c.Address.String())
	for _, sentence := range []string{
		"accounts that pay at least 2 accounts",
		"accounts with no payments",
		"accounts that made at least 2 payments",
		"accounts in a cycle of 3 payments",
		"top 2 accounts by total amount paid",
		"accounts opened before 2021 that pay an account in the same country",
		"shortest path from Bo Lind to Di Prado",
	} {
		t.Run(sentence, func(t *testing.T) {
			pattern := []byte(shell(t, folder, "striate build --graph $G '"+sentence+"'"))
			rows := func(g *query.Graph) (text string) {
				for page, err := range must(g.Match(t.Context(), pattern))(t).Pages(t.Context(), 2) {
					for _, row := range must(page, err)(t) {
						text += fmt.Sprintln(row)
					}
				}
				return text
			}
			want := rows(local)
			if want == "" {
				t.Error("nothing matches")
			}
			wantLines(t, unordered(rows(remote)), unordered(want))
		})
	}
}
