package dataset

import (
	"fmt"
	"math"
	"math/rand/v2"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"striate/internal/store/graph"
	"striate/schema"
)

// Bank is a tenth as many accounts as transfers. The same accounts are hubs for paying and for being paid.
func Bank(cache string, transfers int) *Dataset {
	name := fmt.Sprintf("bank-v2-%d", transfers)
	return &Dataset{
		Name: name, Dir: filepath.Join(cache, name), Imported: []string{"accounts.csv", "transfer.csv"},
		DuckDB: []string{
			`CREATE TYPE country AS ENUM ('` + strings.Join(Countries, "', '") + `')`,
			`CREATE TABLE account AS SELECT id, name, country::country country FROM read_csv('accounts.csv',
				header = true, columns = {id: 'INTEGER', name: 'VARCHAR', country: 'VARCHAR'})`,
			`CREATE TABLE transfer AS FROM read_csv('transfer.csv', header = true,
				columns = {src: 'INTEGER', dst: 'INTEGER', amount: 'DOUBLE', time: 'TIMESTAMP'}) ORDER BY src, dst`,
		},
		Ladybug: []string{
			`CREATE NODE TABLE Account(id INT64 PRIMARY KEY, name STRING, country STRING)`,
			`CREATE REL TABLE transfer(FROM Account TO Account, amount DOUBLE, time TIMESTAMP)`,
			`COPY Account FROM 'accounts.csv' (header = true)`,
			`COPY transfer FROM 'transfer.csv' (header = true)`,
		},
		generate: func(dir string) (*graph.Graph, error) { return generateBank(dir, transfers) },
	}
}

func bankSchema() *schema.Schema {
	property := func(number int, name string, t *schema.Type) schema.Property {
		return schema.Property{Number: number, Name: name, Display: name, Type: t}
	}
	return &schema.Schema{
		Name: "bank",
		EntityTypes: []*schema.EntityType{{Number: 1, Name: "Account", Display: "Account",
			Properties: []schema.Property{property(1, "name", schema.StringType),
				property(2, "country", schema.StringType)}}},
		RelationshipTypes: []*schema.RelationshipType{{
			Number: 1, Name: "transfer", Display: "transfer", Directional: true, Pairs: []schema.Pair{{From: 1, To: 1}},
			Properties: []schema.Property{property(1, "amount", schema.FloatType),
				property(2, "time", schema.DateTimeType)},
		}},
	}
}

func generateBank(dir string, transfers int) (*graph.Graph, error) {
	random, b := rand.New(rand.NewPCG(8, 1)), graph.NewBuilder("bank", bankSchema())
	if err := addAccounts(b, filepath.Join(dir, "accounts.csv"), random, transfers/10); err != nil {
		return nil, err
	}
	if err := addTransfers(b, filepath.Join(dir, "transfer.csv"), random, transfers); err != nil {
		return nil, err
	}
	return b.Build()
}

// Syllables are what the accounts' names are made of.
var Syllables = strings.Fields("an be bo ca da del el fa ga han il jo ka lin ma mar" +
	" na nor o pe ra ri sa son ta tor u va wen yo za ze")

// Countries are where accounts are held, the commonest first.
var Countries = strings.Fields("US GB DE FR CN JP IN BR IT CA ES NL CH AU MX KR SE PL BE TR AE SG HK AT NO DK IE FI" +
	" PT CZ GR ZA IL NZ HU RO LU LV EE LT CY MT PA KY VG BS MU SC LI MC")

func word(random *rand.Rand, length int) string {
	var w string
	for range length {
		w += Syllables[random.IntN(len(Syllables))]
	}
	return strings.ToUpper(w[:1]) + w[1:]
}

func addAccounts(b *graph.Builder, path string, random *rand.Rand, accounts int) error {
	ids, names := &graph.Texts{}, graph.NewColumnBuilder(schema.StringType, accounts)
	countries, places := graph.NewColumnBuilder(schema.StringType, accounts), rand.New(rand.NewPCG(8, 2))
	err := writeCSV(path, "id:ID(Account),name,country", accounts, func(line []byte, row int) []byte {
		id, name := strconv.Itoa(row), word(random, 2+random.IntN(2))+" "+word(random, 2+random.IntN(3))
		ids.Append(id)
		names.AppendText(name)
		country := Countries[int(math.Pow(places.Float64(), 2)*float64(len(Countries)))]
		countries.AppendText(country)
		return append(line, id+","+name+","+country...)
	})
	if err == nil {
		_, err = b.AddEntities(1, ids, []*graph.ColumnBuilder{names, countries})
	}
	return err
}

// addTransfers makes log-normal amounts with a median of 150, at any second of 2022 to 2024.
// A tenth repeat an earlier pair.
func addTransfers(b *graph.Builder, path string, random *rand.Rand, transfers int) error {
	accounts := newSkew(random, transfers/10)
	from, to := make([]graph.Ref, transfers), make([]graph.Ref, transfers)
	amounts := graph.NewColumnBuilder(schema.FloatType, transfers)
	times := graph.NewColumnBuilder(schema.DateTimeType, transfers)
	start, end := time.Date(2022, 1, 1, 0, 0, 0, 0, time.UTC).Unix(), time.Date(2025, 1, 1, 0, 0, 0, 0, time.UTC).Unix()
	const header = ":START_ID(Account),:END_ID(Account),amount,time"
	err := writeCSV(path, header, transfers, func(line []byte, row int) []byte {
		if earlier := random.IntN(row + 1); random.IntN(10) == 0 {
			from[row], to[row] = from[earlier], to[earlier]
		}
		for from[row] == to[row] {
			from[row], to[row] = accounts.draw(), accounts.draw()
		}
		amount := math.Ceil(15_000*math.Exp(1.6*random.NormFloat64())) / 100
		when := time.Unix(start+random.Int64N(end-start), 0).UTC()
		amounts.AppendFloat(amount)
		times.AppendWhole(when.UnixMicro())
		line = append(appendEnds(line, from[row], to[row]), ',')
		return when.AppendFormat(append(strconv.AppendFloat(line, amount, 'f', 2, 64), ','), "2006-01-02T15:04:05")
	})
	if err != nil {
		return err
	}
	return b.AddRels(1, nil, from, to, []*graph.ColumnBuilder{amounts, times})
}

func appendEnds(line []byte, from, to graph.Ref) []byte {
	return strconv.AppendUint(append(strconv.AppendUint(line, uint64(from), 10), ','), uint64(to), 10)
}
