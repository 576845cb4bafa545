import {XMLParser} from 'fast-xml-parser'

export interface XmlElement {
  tag: string
  attributes: Partial<Record<string, string>>
  content: (XmlElement | string)[]
}

type OrderedNode = Record<string, unknown>

function convert(node: OrderedNode): XmlElement | string {
  if ('#text' in node) return String(node['#text'])
  const tag = Object.keys(node).find((key) => key !== ':@') ?? ''
  const attributes = (node[':@'] ?? {}) as XmlElement['attributes']
  return {tag, attributes, content: (node[tag] as OrderedNode[]).map(convert)}
}

export function parseXml(source: string): XmlElement {
  const parser = new XMLParser({
    preserveOrder: true,
    ignoreAttributes: false,
    attributeNamePrefix: '',
    trimValues: false,
    parseTagValue: false,
  })
  return {tag: '', attributes: {}, content: (parser.parse(source) as OrderedNode[]).map(convert)}
}

export function list(attribute: string | undefined): string[] | undefined {
  return attribute?.split(',')
}

/** The children with this tag that belong to Vulkan itself: Vulkan SC shares the file. */
export function children(parent: XmlElement, tag: string): XmlElement[] {
  return parent.content.filter(
    (node): node is XmlElement =>
      typeof node !== 'string' && node.tag === tag && (list(node.attributes.api)?.includes('vulkan') ?? true),
  )
}

export function text(node: XmlElement | string): string {
  if (typeof node === 'string') return node
  return node.tag === 'comment' ? '' : node.content.map(text).join('')
}

export function childText(parent: XmlElement, tag: string): string {
  return children(parent, tag).map(text)[0] ?? ''
}

/** The registry names a thing in an attribute, in a child, or in its prototype. */
export function nameOf(element: XmlElement): string {
  return element.attributes.name ?? childText(children(element, 'proto')[0] ?? element, 'name')
}
