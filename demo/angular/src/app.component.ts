import type { HttpErrorResponse } from '@angular/common/http'
import { Component, inject } from '@angular/core'
import { FormsModule } from '@angular/forms'
import type { Observable } from 'rxjs'
import { ContactsService, type Contact, type Draft, type Refusal } from './contacts.service'

const BLANK: Draft = { name: '', email: '', city: '' }

@Component({ selector: 'app-root', imports: [FormsModule], templateUrl: './app.component.html' })
export class AppComponent {
  protected readonly contacts = inject(ContactsService)
  protected readonly fields = ['name', 'email', 'city'] as const
  protected rows: Contact[] = []
  protected draft: Draft & { id?: number } = { ...BLANK }
  protected refusal?: Refusal

  constructor() {
    this.load()
  }

  protected edit(contact = BLANK) {
    this.draft = { ...contact }
    this.refusal = undefined
  }

  protected finish(write: Observable<Contact>) {
    write.subscribe({
      next: () => {
        this.edit()
        this.load()
      },
      error: (error) => this.show(error),
    })
  }

  protected isInvalid(field: string) {
    return this.refusal?.errors.some((one) => one.field === field)
  }

  private load() {
    this.contacts.list().subscribe({ next: (rows) => (this.rows = rows), error: (error) => this.show(error) })
  }

  private show({ error, message }: HttpErrorResponse) {
    this.refusal = error?.errors ? error : { message, errors: [] }
  }
}
