import { HttpClient } from '@angular/common/http'
import { inject, Injectable } from '@angular/core'
import { environment } from './environments/environment'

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

@Injectable({ providedIn: 'root' })
export class ContactsService {
  private readonly http = inject(HttpClient)
  private readonly url = `${environment.apiUrl}/contacts`

  list() {
    return this.http.get<Contact[]>(this.url)
  }

  save(contact: Draft & { id?: number }) {
    return contact.id === undefined
      ? this.http.post<Contact>(this.url, contact)
      : this.http.put<Contact>(`${this.url}/${contact.id}`, contact)
  }

  delete(id: number) {
    return this.http.delete<Contact>(`${this.url}/${id}`)
  }
}
