// These run in the page. A dump is `{ version, stores: { name: [[key, record], …] } }`.

export async function dumpDatabase(name) {
  const result = (request) => new Promise((resolve) => (request.onsuccess = () => resolve(request.result)))
  const database = await result(indexedDB.open(name))
  const transaction = database.transaction([...database.objectStoreNames])
  const stores = {}
  for (const store of database.objectStoreNames) {
    const keys = await result(transaction.objectStore(store).getAllKeys())
    const records = await result(transaction.objectStore(store).getAll())
    stores[store] = keys.map((key, index) => [key, records[index]])
  }
  database.close()
  return { version: database.version, stores }
}

export function restoreDatabase(name, { version, stores }) {
  const request = indexedDB.open(name, version)
  request.onupgradeneeded = () => {
    for (const [storeName, entries] of Object.entries(stores)) {
      const store = request.result.createObjectStore(storeName)
      for (const [key, record] of entries) store.put(record, key)
    }
  }
  return new Promise((resolve) => (request.onsuccess = () => resolve(request.result.close())))
}
