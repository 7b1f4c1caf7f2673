package xmlfile

import (
	"encoding/xml"
	"fmt"
	"slices"
	"strings"
)

// Element is an element with all that it holds, or else a run of text.
type Element struct {
	Name     string // empty for text
	Text     string
	Children []Element
	start    xml.StartElement
}

const maxChildren = 200_000 // at all levels of one Element

// Element reads the rest of the element that has just started.
func (d *Decoder) Element(start xml.StartElement) (Element, error) {
	left := maxChildren
	return d.element(start, &left)
}

func (d *Decoder) element(start xml.StartElement, left *int) (e Element, err error) {
	e = Element{Name: start.Name.Local, start: start}
	for ; *left > 0; *left-- {
		token, err := d.token()
		if err != nil {
			return e, err
		}
		switch token := token.(type) {
		case xml.StartElement:
			*left--
			child, err := d.element(token, left)
			if err != nil {
				return e, err
			}
			e.Children = append(e.Children, child)
		case xml.CharData:
			e.Children = append(e.Children, Element{Text: string(token)})
		case xml.EndElement:
			return e, nil
		}
	}
	return e, fmt.Errorf("line %d: one value has more than the limit of %d parts", d.line, maxChildren/2)
}

// Attribute returns the first with the name, in any namespace.
func (e Element) Attribute(name string) string { return Attribute(e.start, name) }

// Attributes lists them, apart from those that declare namespaces.
func (e Element) Attributes() []xml.Attr {
	return slices.DeleteFunc(slices.Clone(e.start.Attr), func(a xml.Attr) bool {
		return a.Name.Space == "xmlns" || a.Name.Local == "xmlns"
	})
}

// OwnText joins the text that is in no child element.
func (e Element) OwnText() string {
	var text strings.Builder
	for _, child := range e.Children {
		text.WriteString(child.Text)
	}
	return text.String()
}

// Descendants yields the elements inside it, in the order of the document.
func (e Element) Descendants(yield func(Element) bool) { e.descend(yield) }

func (e Element) descend(yield func(Element) bool) bool {
	for _, child := range e.Children {
		if child.Name != "" && (!yield(child) || !child.descend(yield)) {
			return false
		}
	}
	return true
}
