package local

import (
	"cmp"
	"context"
	"fmt"
	"path/filepath"

	"striate/internal/cases/casefile"
	"striate/internal/cases/sets"
	"striate/internal/files/atomicfile"
	"striate/internal/lang/ast"
	"striate/internal/sessionapi"
	"striate/pattern"
	"striate/sessions/internal/disk"
	"striate/sessions/internal/editor"
	"striate/sessions/internal/history"
)

func (s *session) encode(checked pattern.Checked, notes string) []byte {
	return checked.Encode(notes, s.Source().Catalog().Name)
}

func (s *session) Open(path string) error {
	path = sessionapi.ExpandHome(path)
	data, err := disk.Read(path)
	if err != nil {
		return fmt.Errorf("%s: %w", path, disk.Cause(err))
	}
	file, err := pattern.Decode(data)
	if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	path, err = filepath.Abs(path)
	if err != nil {
		return err
	}
	saved := s.encode(pattern.Check(file.Pattern, s.Source().Catalog().Schema), file.Notes)
	return s.Write(func(w editor.Writer) error {
		s.folder.AddSaved(path)
		return w.Replace("open "+filepath.Base(path), ast.Of(file.Pattern), history.Document{
			Number: w.History().UnusedDocument(), Notes: file.Notes,
			Path: path, OnDisk: disk.Checksum(data), Saved: disk.Checksum(saved),
		})
	})
}

func (s *session) Save(path string, overwrite bool) error {
	return s.Write(func(w editor.Writer) error {
		doc := w.History().Document()
		path = cmp.Or(sessionapi.ExpandHome(path), doc.Path)
		if path == "" {
			return sessionapi.ErrNoPath
		}
		path, err := filepath.Abs(path)
		if err != nil {
			return err
		}
		if !overwrite && !disk.Holds(path, doc.OnDisk) {
			return &sessionapi.OverwriteError{Path: path, Changed: path == doc.Path}
		}
		checked := s.State().Checked()
		saved, plain := s.encode(checked, doc.Notes), checked
		if _, inCase := casefile.OfQuestion(path); !inCase {
			if plain, err = sets.WriteOut(context.Background(), s.Source(), checked); err != nil {
				return fmt.Errorf("not saved: %w. It can still be kept as a question of the case", err)
			}
		}
		data := s.encode(plain, doc.Notes)
		if err := atomicfile.WriteBytes(path, 0o666, data); err != nil {
			return fmt.Errorf("not saved: %w", err)
		}
		s.folder.AddSaved(path)
		doc.Path, doc.OnDisk, doc.Saved = path, disk.Checksum(data), disk.Checksum(saved)
		return w.SetDocument(doc)
	})
}
