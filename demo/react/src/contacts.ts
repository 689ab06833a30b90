export interface Draft {
  name: string
  email: string
  city: string
}

export interface Contact extends Draft {
  id: number
}

export class Refusal extends Error {
  errors: { field: string; message: string }[] = []
}

async function request<T>(method: string, path: string, body?: Draft): Promise<T> {
  const headers = { 'Content-Type': 'application/json' }
  const response = await fetch(`/api/contacts${path}`, { method, headers, body: JSON.stringify(body) })
  if (!response.ok) throw Object.assign(new Refusal(), await response.json())
  return response.json()
}

export const contacts = {
  list: () => request<Contact[]>('GET', ''),
  create: (draft: Draft) => request<Contact>('POST', '', draft),
  update: (id: number, draft: Draft) => request<Contact>('PUT', `/${id}`, draft),
  delete: (id: number) => request<Contact>('DELETE', `/${id}`),
}
