import axios from 'axios'

export interface Draft {
  name: string
  email: string
  city: string
}

export interface Contact extends Draft {
  id: number
}

/** The body of a refused request. */
export interface Refusal {
  message: string
  errors: { field: string; message: string }[]
}

interface Envelope<T> {
  data: T
}

const http = axios.create({ baseURL: '/api' })

export const listContacts = async () => (await http.get<Envelope<Contact[]>>('/contacts')).data.data

export const saveContact = (contact: Draft | Contact) =>
  'id' in contact ? http.put(`/contacts/${contact.id}`, contact) : http.post('/contacts', contact)

export const deleteContact = (id: number) => http.delete(`/contacts/${id}`)

export function refusalOf(error: unknown): Refusal {
  const body = axios.isAxiosError<Refusal>(error) ? error.response?.data : undefined
  return body?.errors ? body : { message: String(error), errors: [] }
}
