package load_test

import (
	"database/sql"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// databaseWith makes case.db in a new folder, and leaves it open.
func databaseWith(t *testing.T, statements string) {
	t.Helper()
	inFolderWith(t, nil)
	db, err := sql.Open("sqlite", "case.db")
	if err == nil {
		_, err = db.Exec("pragma synchronous = off;" + statements)
	}
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = db.Close() })
}

func TestSQLiteForeignKeysAreLinks(t *testing.T) {
	databaseWith(t, `
		create table person(id integer primary key, name text, born date, pep boolean, photo blob,
			manager_id references PERSON);
		create table "an ""account"(bank, no, iban text unique, holder references person(id), primary key(bank, no))
			without rowid;
		create table payment(payee references "an ""account"(iban), payer references "an ""account"(iban), sum real);
		create table card(name, bank, no, foreign key(bank, no) references "an ""account");
		create view everyone as select * from person;
		insert into person values (1, 'Ada', '1970-01-02', 1, zeroblob(100), null), (2, 'Bo', null, 0, x'00ff', 1);
		insert into "an ""account" values ('a/b', 1, 'NO1', 1), ('c', 1, 'NO2', null);
		insert into payment values ('NO1', 'NO2', 1.125), (null, 'NO1', 2);
		insert into card values ('gold', 'c', 1);`)
	got := loadedFrom(t, "case.db")
	sameText(t, got, `person {name: string, born: date, pep: categorical[false true], photo: string}
  1 | Ada | 1970-01-02 | true |
  2 | Bo |  | false | 00ff
an "account {bank: string, no: string, iban: string}
  a\/b/1 | a/b | 1 | NO1
  c/1 | c | 1 | NO2
card {name: string, bank: string, no: string}
  1 | gold | c | 1
manager -> {}
  person 2 -> person 1
holder -> {}
  an "account a\/b/1 -> person 1
payment -> {sum: float}
  an "account c/1 -> an "account a\/b/1 | 1.125
  an "account a\/b/1 -> Null | 2
an "account -> {}
  card 1 -> an "account c/1
case.db: its views and virtual tables are left out: everyone
case.db[person]: in the column "photo", 1 binary value is left out
case.db[payment]: 1 end is empty, and loaded as an unknown party`)
}

func TestSQLiteDanglingKeyIsAFault(t *testing.T) {
	databaseWith(t, `create table p(id integer primary key, code unique); insert into p values (1, 2);
		create table knows(a references p(code), b references p(code)); insert into knows values (2, 2), (2, 1);`)
	if got := loadedFrom(t, "case.db"); !strings.Contains(got, `2, column "b", value "code 1": dangling link`) {
		t.Error(got)
	}
}

func TestSQLiteIsReadWithItsJournalAndNeverWritten(t *testing.T) {
	databaseWith(t, `pragma journal_mode = wal; create table edges(source, target);
		insert into edges values ('a', 'b')`)
	files := func() (all []string) {
		names, _ := filepath.Glob("*")
		for _, name := range names {
			data, _ := os.ReadFile(name)
			all = append(all, name, string(data))
		}
		return all
	}
	before := files()
	sameText(t, loadedFrom(t, "."), "Entity {}\n  a\n  b\nlink -> {}\n  Entity a -> Entity b\n")
	if !slices.Equal(files(), before) {
		t.Error("the load changed the folder")
	}
	if got := loaded(t, "cut.db", before[1][:1000]); !strings.HasPrefix(got, "cut.db: ") {
		t.Error(got)
	}
}
