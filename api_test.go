package main

import (
	"flag"
	"fmt"
	"go/ast"
	"go/printer"
	"go/token"
	"os"
	"path"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
)

var update = flag.Bool("update", false, "rewrite testdata/api.txt")

func source(node ast.Node) string {
	var text strings.Builder
	_ = printer.Fprint(&text, token.NewFileSet(), node)
	return strings.Join(strings.Fields(text.String()), " ")
}

// signature writes a function's parameters and results without their names, which are no promise.
func signature(f *ast.FuncType) string {
	types := func(fields *ast.FieldList) string {
		var list []string
		for i := 0; fields != nil && i < len(fields.List); i++ {
			field := fields.List[i]
			list = append(list, slices.Repeat([]string{source(field.Type)}, max(len(field.Names), 1))...)
		}
		return strings.Join(list, ", ")
	}
	return strings.TrimSuffix("("+types(f.Params)+") ("+types(f.Results)+")", " ()")
}

func exportedFunction(f *ast.FuncDecl) []string {
	if !f.Name.IsExported() {
		return nil
	}
	if f.Recv == nil {
		return []string{"func " + f.Name.Name + signature(f.Type)}
	}
	receiver := source(f.Recv.List[0].Type)
	if !ast.IsExported(strings.TrimPrefix(receiver, "*")) {
		return nil
	}
	return []string{"method " + receiver + "." + f.Name.Name + signature(f.Type)}
}

func exportedType(spec *ast.TypeSpec) []string {
	name := spec.Name.Name
	var kind string
	var members []*ast.Field
	switch t := spec.Type.(type) {
	case *ast.StructType:
		kind, members = "struct", t.Fields.List
	case *ast.InterfaceType:
		kind, members = "interface", t.Methods.List
	default:
		kind = source(t)
	}
	if spec.Assign.IsValid() {
		kind = "= " + kind
	}
	lines := []string{"type " + name + " " + kind}
	for _, member := range members {
		if embedded := source(member.Type); len(member.Names) == 0 && ast.IsExported(path.Ext("." + embedded)[1:]) {
			lines = append(lines, "field "+name+" embeds "+embedded)
		}
		for _, id := range member.Names {
			switch f, isFunc := member.Type.(*ast.FuncType); {
			case !id.IsExported():
			case isFunc && kind == "interface":
				lines = append(lines, "method "+name+"."+id.Name+signature(f))
			default:
				lines = append(lines, "field "+name+"."+id.Name+" "+source(member.Type))
			}
		}
	}
	return lines
}

func exported(file *ast.File) []string {
	var lines []string
	for _, declaration := range file.Decls {
		if f, isFunc := declaration.(*ast.FuncDecl); isFunc {
			lines = append(lines, exportedFunction(f)...)
			continue
		}
		group := declaration.(*ast.GenDecl)
		for _, spec := range group.Specs {
			switch spec := spec.(type) {
			case *ast.TypeSpec:
				if spec.Name.IsExported() {
					lines = append(lines, exportedType(spec)...)
				}
			case *ast.ValueSpec:
				for _, id := range spec.Names {
					if id.IsExported() {
						lines = append(lines, group.Tok.String()+" "+id.Name)
					}
				}
			}
		}
	}
	return lines
}

func TestTheExportedNamesAreThoseOnRecord(t *testing.T) {
	const record = "testdata/api.txt"
	var lines []string
	for _, name := range topLevel {
		for _, file := range packages(t)[name] {
			for _, line := range exported(file) {
				lines = append(lines, name+": "+line)
			}
		}
	}
	slices.Sort(lines)
	if *update {
		if err := os.WriteFile(record, []byte(strings.Join(lines, "\n")+"\n"), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	data, err := os.ReadFile(record)
	if err != nil {
		t.Fatal(err)
	}
	recorded := strings.FieldsFunc(string(data), func(r rune) bool { return r == '\n' || r == '\r' })
	for _, line := range recorded {
		if !slices.Contains(lines, line) {
			t.Errorf("%s is gone or changed, which breaks programs written against it", line)
		}
	}
	for _, line := range lines {
		if !slices.Contains(recorded, line) {
			t.Errorf("%s is new. If it is to be kept for good, run go test . -run Exported -update", line)
		}
	}
}

// opaque matches the declarations that may name an internal type, since no other module can look inside it.
var opaque = regexp.MustCompile(`^type \w+ \w+\.Sealed\w*$|^type ID = ast\.ID$`)

func TestNoInternalTypeIsExposed(t *testing.T) {
	for _, name := range topLevel {
		for _, file := range packages(t)[name] {
			for _, imported := range file.Imports {
				importPath, _ := strconv.Unquote(imported.Path.Value)
				qualifier := regexp.MustCompile(fmt.Sprintf(`[ (*\]]%s\.[A-Z]`, path.Base(importPath)))
				for _, line := range exported(file) {
					if strings.Contains(importPath, "/internal/") && qualifier.MatchString(line) &&
						!opaque.MatchString(line) {
						t.Errorf("%s: %s names %s", name, line, importPath)
					}
				}
			}
		}
	}
}
